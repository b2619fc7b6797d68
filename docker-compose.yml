# A centre on PostgreSQL, with the simulator as its field. See docs/running.md.
name: peregon

x-peregon: &peregon
  build: .
  environment:
    PEREGON_DATABASE: postgresql://peregon@postgres/peregon
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?choose a password, and put POSTGRES_PASSWORD in .env}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: peregon
      POSTGRES_PASSWORD: *password
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, peregon]
      interval: 2s
      retries: 30

  centre:
    <<: *peregon
    restart: unless-stopped
    command: [peregon, serve, district/line.yaml]
    ports: ["127.0.0.1:8000:8000"]
    depends_on:
      postgres: {condition: service_healthy}

  # Makes the simulator's token, once.
  token:
    <<: *peregon
    command:
      - sh
      - -c
      - test -s /run/peregon/token || peregon token add simulator --role post > /run/peregon/token
    volumes: [token:/run/peregon]
    depends_on:
      postgres: {condition: service_healthy}

  simulator:
    build: .
    restart: unless-stopped
    command:
      - sh
      - -c
      - >-
        PEREGON_TOKEN=$$(cat /run/peregon/token)
        exec peregon simulate district/line.yaml --centre http://centre:8000
    volumes: ["token:/run/peregon:ro"]
    depends_on:
      centre: {condition: service_started}
      token: {condition: service_completed_successfully}

volumes:
  database:
  token:
