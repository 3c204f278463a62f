# Temporal on PostgreSQL, its web UI, and Faintline's workers, on one machine. See README.md.
name: faintline

x-password: &password ${POSTGRES_PASSWORD:?choose a password for the database}

x-faintline: &faintline
  image: faintline
  build: { context: .., dockerfile: infra/Dockerfile }
  init: true
  user: ${FAINTLINE_USER:-1000:1000}
  depends_on:
    namespace: { condition: service_completed_successfully }
  environment:
    TEMPORAL_ADDRESS: temporal:7233
    TEMPORAL_NAMESPACE: faintline
    FAINTLINE_TEMPORAL_UI: http://localhost:8080
  volumes:
    - ${FAINTLINE_DATA:?name the folder that holds observations and runs}:/data

services:
  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: temporal
      POSTGRES_PASSWORD: *password
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which stays closed while a new database is being prepared.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, temporal]
      interval: 3s
      retries: 60

  schema:
    image: temporalio/admin-tools:1.30.1
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      SQL_PASSWORD: *password
    entrypoint: [/bin/sh, -euc]
    command:
      - |
        prepare() {
          sql="temporal-sql-tool --plugin postgres12 --ep postgres -p 5432 -u temporal --db $$1"
          $$sql create
          $$sql setup-schema -v 0.0
          $$sql update-schema -d "/etc/temporal/schema/postgresql/v12/$$2/versioned"
        }
        prepare temporal temporal
        prepare temporal_visibility visibility

  temporal:
    image: temporalio/server:1.30.1
    restart: unless-stopped
    depends_on:
      schema: { condition: service_completed_successfully }
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: *password
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/dynamic.yaml
    configs:
      - { source: dynamic, target: /etc/temporal/dynamic.yaml }
    # The server and its UI ask for no credentials, so both stay on loopback.
    ports: ['127.0.0.1:7233:7233']
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, '7233']
      interval: 3s
      retries: 60

  namespace:
    image: temporalio/admin-tools:1.30.1
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    entrypoint: [/bin/sh, -uc]
    command:
      - |
        for try in $$(seq 30); do
          temporal operator namespace describe --namespace faintline && exit 0
          temporal operator namespace create --namespace faintline --retention 720h
          sleep 2
        done
        exit 1

  ui:
    image: temporalio/ui:2.34.0
    restart: unless-stopped
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    ports: ['127.0.0.1:8080:8080']

  worker:
    <<: *faintline
    restart: unless-stopped
    command: [worker, --metrics, '0.0.0.0:9464', --grace, '60']
    stop_grace_period: 75s

  # For `docker compose run --rm faintline status runs/survey` and the like.
  faintline:
    <<: *faintline
    profiles: [command]
    command: [--help]

configs:
  dynamic:
    content: '{}'

volumes:
  postgres:
