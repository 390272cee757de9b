# Three replicas behind nginx, on http://127.0.0.1:8080/
#
#     docker compose -f docker/compose.yaml up --build
#
# PUBLISH=80 opens it to the network. To add a replica, add a service here and its name to both
# upstream blocks of nginx.conf.
x-replica: &replica
  build:
    context: ..
    dockerfile: docker/Dockerfile
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  mem_limit: 512m
  environment:
    TERRANE_CACHE_MB: "256"
    # Not `cpus`, which Docker refuses on a host with fewer. The memory limit allows for two.
    TERRANE_THREADS: "2"
    TERRANE_PUBLIC_URL: "${TERRANE_PUBLIC_URL:-}"

services:
  terrane-1: *replica
  terrane-2: *replica
  terrane-3: *replica

  nginx:
    image: nginx:stable-alpine
    restart: unless-stopped
    ports: ["${PUBLISH:-127.0.0.1:8080}:80"]
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - tile-cache:/var/cache/nginx
    depends_on:
      terrane-1: {condition: service_healthy}
      terrane-2: {condition: service_healthy}
      terrane-3: {condition: service_healthy}

volumes:
  tile-cache:
