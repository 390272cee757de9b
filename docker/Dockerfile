# Build from the repository's root:  docker build -f docker/Dockerfile -t terrane .

# Any Debian 12 or later. It supplies the compiler and the shared libraries.
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /src
COPY scripts/packages.sh scripts/
RUN bash -c 'source scripts/packages.sh && need_packages build faster'
COPY . .
RUN cmake -S . -B build \
    && cmake --build build --target terrane --parallel "$(nproc)" \
    && docker/make-rootfs build/terrane /rootfs

# The program and its libraries, with no shell or package manager. It writes no file, so run it
# with --read-only.
FROM scratch
COPY --from=build /rootfs /
LABEL org.opencontainers.image.title="Terrane" \
      org.opencontainers.image.description="A tile server for endless procedural terrain"
USER 65532:65532
ENV PATH=/usr/bin TERRANE_HOST=0.0.0.0 TERRANE_PORT=8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s --start-period=2s CMD ["/usr/bin/terrane", "health"]
ENTRYPOINT ["/usr/bin/terrane"]
CMD ["serve"]
