# docker compose --file docker/compose.yaml up --detach
name: tourney

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: [/tmp]

services:
  server:
    <<: *confined
    build: {context: .., dockerfile: docker/Dockerfile, target: server}
    environment:
      # If empty, the first start makes a token and shows it in the log.
      TOURNEY_ADMIN_TOKEN: ${TOURNEY_ADMIN_TOKEN:-}
      # Large uploads wait on disk and not in memory.
      TMPDIR: /var/lib/tourney
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["database:/var/lib/tourney"]
    restart: unless-stopped
    stop_grace_period: 60s

  # docker compose --file docker/compose.yaml run --rm tourney solve alns --competition ID
  tourney:
    <<: *confined
    build: {context: .., dockerfile: docker/Dockerfile, target: solvers}
    profiles: [solvers]
    environment:
      TOURNEY_URL: http://server:8080
      TOURNEY_TOKEN: ${TOURNEY_TOKEN:-}
    depends_on:
      server: {condition: service_healthy}

volumes:
  database:
