# Three servers on PostgreSQL behind HAProxy. Set POSTGRES_PASSWORD and TOURNEY_ADMIN_TOKEN, then:
# docker compose --file docker/cluster.yaml up --detach
name: tourney-cluster

x-server: &server
  build: {context: .., dockerfile: docker/Dockerfile, target: server}
  entrypoint: [tourneyd, --bind, 0.0.0.0, --db, "postgres://tourney@database/tourney", --behind-proxy, --drain, "300"]
  environment:
    PGPASSWORD: ${POSTGRES_PASSWORD:?}
    TOURNEY_ADMIN_TOKEN: ${TOURNEY_ADMIN_TOKEN:?}
    TMPDIR: /var/lib/tourney
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 330s
  depends_on:
    database: {condition: service_healthy}

services:
  s1: {<<: *server, command: [--name, s1]}
  s2: {<<: *server, command: [--name, s2]}
  s3: {<<: *server, command: [--name, s3]}

  proxy:
    image: haproxy:2.6
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    restart: unless-stopped
    depends_on: [s1, s2, s3]

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: tourney
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, tourney]
      interval: 2s
      retries: 30

volumes:
  database:
