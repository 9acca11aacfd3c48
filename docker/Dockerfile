# From the project's root: docker build --file docker/Dockerfile --tag tourney .
# The default image is the server. `--target solvers` gives the tourney command.

FROM debian:12-slim AS build
WORKDIR /src
# The packages come first, so that a change to the source does not install them again.
COPY packages.txt ./
COPY scripts/common.sh scripts/
RUN bash -c 'source scripts/common.sh && install_packages server client package'
COPY . ./
RUN cmake -S . -B build && cmake --build build --parallel "$(nproc)" --target package

FROM debian:12-slim AS runtime
ENV DEBIAN_FRONTEND=noninteractive
# A fixed number, so that a volume still belongs to this user in the next image.
RUN useradd --uid 10001 --user-group --create-home --shell /usr/sbin/nologin tourney

FROM runtime AS solvers
COPY --from=build /src/build/packages/tourney_*.deb /tmp/
RUN apt-get update \
    && apt-get install --yes --no-install-recommends /tmp/tourney_*.deb ca-certificates \
    && rm -r /tmp/*.deb /var/lib/apt/lists/*
USER 10001:10001
WORKDIR /home/tourney
ENTRYPOINT ["tourney"]

FROM runtime AS server
COPY --from=build /src/build/packages/tourney-server_*.deb /tmp/
# /etc/tourney holds the systemd service's token, which has no place in an image.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends /tmp/tourney-server_*.deb curl \
    && rm -r /tmp/*.deb /var/lib/apt/lists/* /etc/tourney
USER 10001:10001
VOLUME /var/lib/tourney
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
    CMD ["curl", "--fail", "--silent", "--show-error", "http://127.0.0.1:8080/v1/health"]
ENTRYPOINT ["tourneyd", "--bind", "0.0.0.0", "--db", "/var/lib/tourney/tourney.db"]
