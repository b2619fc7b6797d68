# Two centres on one PostgreSQL, behind TLS, with the simulator as their field. See docs/operations.md.
name: peregon

x-environment: &environment
  PEREGON_DATABASE: postgresql://peregon@postgres/peregon
  PGPASSWORD: &password ${POSTGRES_PASSWORD:?choose a password, and put POSTGRES_PASSWORD in .env}
  PEREGON_LOG_FORMAT: json
  # The proxy and the other centre say who the caller is.
  PEREGON_TRUSTED_PROXY: &subnet ${PEREGON_SUBNET:-172.29.152.0/24}

x-centre: &centre
  build: .
  restart: unless-stopped
  environment: *environment
  depends_on:
    postgres: {condition: service_healthy}
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
    interval: 5s
    start_period: 60s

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

  # Whichever is first takes the district, and the other stands by.
  centre:
    <<: *centre
    command: [peregon, serve, district/line.yaml, --advertise, "http://centre:8000"]
    ports: ["127.0.0.1:8000:8000"]

  centre-2:
    <<: *centre
    command: [peregon, serve, district/line.yaml, --advertise, "http://centre-2:8000"]
    ports: ["127.0.0.1:8001:8000"]

  proxy:
    image: caddy:2
    restart: unless-stopped
    environment:
      PEREGON_SITE: ${PEREGON_SITE:-localhost}
      PEREGON_TLS: ${PEREGON_TLS:-internal}
    ports: ["${PEREGON_LISTEN:-127.0.0.1}:443:443"]
    volumes: ["./deploy:/etc/caddy:ro", "proxy:/data"]

  # Makes the simulator's token, once.
  token:
    build: .
    environment: *environment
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
        exec peregon simulate district/line.yaml --centre http://centre:8000,http://centre-2:8000
    volumes: ["token:/run/peregon:ro"]
    depends_on:
      token: {condition: service_completed_successfully}

networks:
  default:
    ipam:
      config: [{subnet: *subnet}]

volumes:
  database:
  proxy:
  token:
