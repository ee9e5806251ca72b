# Copy env.example to .env first. docs/deployment.md has the steps.
x-service: &service
  restart: unless-stopped
  logging:
    driver: local # rotates, so that logs never fill the disk

x-noupath: &noupath
  <<: *service
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DATABASE_URL: postgres://noupath@database/noupath
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env} # apart, so that it may hold any sign
    NOUPATH_HOSTS: ${NOUPATH_HOST:?set it in docker/.env}
    NOUPATH_HTTPS: "true"
    NOUPATH_BACKUP_RECIPIENTS: ${NOUPATH_BACKUP_RECIPIENTS:-}
    NOUPATH_MAIL_URL: ${NOUPATH_MAIL_URL:-}
    NOUPATH_MAIL_FROM: ${NOUPATH_MAIL_FROM:-}
  volumes:
    - data:/data
  depends_on:
    database:
      condition: service_healthy

services:
  database:
    <<: *service
    image: postgres:17
    shm_size: 256mb
    environment:
      POSTGRES_USER: noupath
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
      POSTGRES_INITDB_ARGS: --data-checksums
    # PostgreSQL would log the statement and the row of an error, with any names in them.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the server does not answer while it is first being set up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, noupath]
      interval: 5s
      retries: 24

  web:
    <<: *noupath
    # It believes the proxy's X-Forwarded headers, so its own port must never be published.
    command: [start, --host, 0.0.0.0, --no-worker, --no-administrator]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - from urllib.request import urlopen; urlopen("http://127.0.0.1:8000/healthz")
      interval: 15s
      timeout: 10s
      start_period: 10m # an upgrade backs up first

  worker:
    <<: *noupath
    command: [worker]
    healthcheck:
      test: [CMD, noupath, health, --quick]
      interval: 1m
      timeout: 30s
      start_period: 10m

  proxy:
    <<: *service
    image: caddy:2
    environment:
      NOUPATH_HOST: ${NOUPATH_HOST:?set it in docker/.env}
      NOUPATH_TLS: ${NOUPATH_TLS:-internal}
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on:
      - web
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, "443"]
      interval: 30s

volumes:
  certificates:
  data:
  database:
