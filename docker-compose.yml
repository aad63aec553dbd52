# A regional server. Copy .env.example to .env and fill it in first; see docs/operator.md.
name: escapement

x-app: &app
  build: .
  restart: unless-stopped
  init: true
  environment:
    ESCAPEMENT_URL: https://${ESCAPEMENT_DOMAIN:?Set ESCAPEMENT_DOMAIN in .env}
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY in .env}
    DATABASE_URL: postgresql://escapement:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/escapement
    REDIS_URL: redis://redis:6379/0
    EMAIL_URL: ${EMAIL_URL:-}
    ESCAPEMENT_FROM_EMAIL: ${ESCAPEMENT_FROM_EMAIL:-}
    ESCAPEMENT_TIME_ZONE: ${ESCAPEMENT_TIME_ZONE:-}
    ESCAPEMENT_BACKUP_HOURS: ${ESCAPEMENT_BACKUP_HOURS:-}
    ESCAPEMENT_OIDC_ISSUER: ${ESCAPEMENT_OIDC_ISSUER:-}
    ESCAPEMENT_OIDC_CLIENT_ID: ${ESCAPEMENT_OIDC_CLIENT_ID:-}
    ESCAPEMENT_OIDC_CLIENT_SECRET: ${ESCAPEMENT_OIDC_CLIENT_SECRET:-}
    ESCAPEMENT_OIDC_NAME: ${ESCAPEMENT_OIDC_NAME:-}
    ESCAPEMENT_OIDC_SIGN_IN_HOURS: ${ESCAPEMENT_OIDC_SIGN_IN_HOURS:-}
    ESCAPEMENT_STAFF_PASSWORDS: ${ESCAPEMENT_STAFF_PASSWORDS:-}
    REQUESTS_CA_BUNDLE: ${REQUESTS_CA_BUNDLE:-}
  volumes:
    - app-data:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_started

x-check: &check
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 2m

services:
  # The only service with published ports. It gets and renews the certificate.
  proxy:
    image: caddy:2
    restart: unless-stopped
    environment:
      ESCAPEMENT_DOMAIN: ${ESCAPEMENT_DOMAIN:?Set ESCAPEMENT_DOMAIN in .env}
      ESCAPEMENT_TLS: ${ESCAPEMENT_TLS:-}
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - ./certificate:/certificate:ro
      - certificates:/data
    # Not "healthy": with a full disk the web server is unhealthy, and must still be able to say why.
    depends_on:
      web:
        condition: service_started
    healthcheck:
      <<: *check
      test: ["CMD", "nc", "-z", "127.0.0.1", "443"]

  web:
    <<: *app
    command: ["escapement", "serve", "--host", "0.0.0.0", "--port", "8000", "--processes", "2"]
    healthcheck:
      <<: *check
      test: ["CMD", "python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health/', timeout=10)"]

  worker:
    <<: *app
    command: ["escapement", "worker", "--no-sweep", "--concurrency", "2"]
    healthcheck:
      <<: *check
      test: ["CMD", "escapement", "worker", "--check"]

  scheduler:
    <<: *app
    command: ["escapement", "scheduler"]
    healthcheck:
      <<: *check
      test: ["CMD", "escapement", "scheduler", "--check"]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: escapement
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      <<: *check
      interval: 5s
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "escapement"]

  # Redis only carries triggers, and the sweep replaces any that it loses, so it keeps nothing on disk.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      <<: *check
      test: ["CMD", "redis-cli", "ping"]

volumes:
  app-data:
  certificates:
  database:
