name: wikivandal

x-wikivandal: &wikivandal
  image: wikivandal:local
  pull_policy: never
  init: true
  restart: unless-stopped

x-wiki: &wiki
  WIKIVANDAL_WIKI_URL: ${WIKI_URL:-}
  WIKIVANDAL_CONTACT: ${CONTACT:-}
  WIKIVANDAL_WIKI_USER: ${WIKI_USER:-}
  WIKIVANDAL_WIKI_PASSWORD: ${WIKI_PASSWORD:-}
  WIKIVANDAL_WIKI_TOKEN: ${WIKI_TOKEN:-}

x-health: &health
  interval: 15s
  timeout: 10s
  retries: 5
  start_period: 2m

services:
  postgres:
    image: postgres:16
    restart: unless-stopped
    shm_size: 1gb
    command: [postgres, -c, shared_buffers=1GB, -c, work_mem=64MB, -c, max_wal_size=4GB, -c, max_connections=200]
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for the superuser}
      DATABASE_PASSWORD: ${DATABASE_PASSWORD:?Set DATABASE_PASSWORD, of letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./create-databases.sql:/docker-entrypoint-initdb.d/create-databases.sql:ro
    ports:
      - 127.0.0.1:5432:5432
    healthcheck:
      <<: *health
      # Over TCP, which the server does not offer while it is still being set up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]

  # A Dask port runs any code sent to it, so none is published.
  dask-scheduler:
    <<: *wikivandal
    # Only here: services that build one tag at once collide.
    build:
      context: ..
      dockerfile: docker/Dockerfile
    pull_policy: build
    command: [dask, scheduler, --host, 0.0.0.0, --port, "8786", --dashboard-address, "127.0.0.1:8787"]
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8787/health')"]

  dask-worker:
    <<: *wikivandal
    # By default a worker gets one core's share of the memory, and pauses for good at 80% of that.
    command:
      [dask, worker, "tcp://dask-scheduler:8786", --nthreads, "1", --memory-limit, 2GiB, --dashboard-address, "127.0.0.1:8790"]
    environment:
      DASK_DISTRIBUTED__WORKER__MEMORY__PAUSE: "False"
    deploy:
      replicas: 2
    volumes:
      - ${DUMPS:-./dumps}:/dumps:ro
    depends_on:
      dask-scheduler: {condition: service_healthy}
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8790/health')"]

  airflow:
    <<: *wikivandal
    command: [wikivandal, airflow, --host, 0.0.0.0, --port, "8080"]
    stop_grace_period: 90s
    environment:
      <<: *wiki
      WIKIVANDAL_DATABASE_URL: postgresql://wikivandal:${DATABASE_PASSWORD:?}@postgres:5432/wikivandal
      WIKIVANDAL_AIRFLOW_DATABASE_URL: postgresql://wikivandal:${DATABASE_PASSWORD:?}@postgres:5432/airflow
      WIKIVANDAL_AIRFLOW_PASSWORD: ${AIRFLOW_PASSWORD:?Set AIRFLOW_PASSWORD, for the user admin}
      WIKIVANDAL_DASK_SCHEDULER: tcp://dask-scheduler:8786
      WIKIVANDAL_DIGEST_URL: ${DIGEST_URL:-}
    volumes:
      - home:/var/lib/wikivandal
      - ${DUMPS:-./dumps}:/dumps:ro
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      postgres: {condition: service_healthy}
      dask-worker: {condition: service_healthy}
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8080/execution/health')"]

  # These two start with --profile live.
  follow:
    <<: *wikivandal
    profiles: [live]
    command: [wikivandal, follow]
    environment: &live
      <<: *wiki
      WIKIVANDAL_DATABASE_URL: postgresql://wikivandal:${DATABASE_PASSWORD:?}@postgres:5432/wikivandal
      WIKIVANDAL_DIGEST_URL: ${DIGEST_URL:-}
      WIKIVANDAL_LIVE_DIGEST_SECONDS: ${LIVE_DIGEST_SECONDS:-}
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      <<: *health
      # It divides by zero, and so fails, unless a follower is within five minutes of the wiki.
      test: [CMD, wikivandal, sql, "select 1 / count(*) from followers where lag_seconds < 300"]

  serve:
    <<: *wikivandal
    profiles: [live]
    command: [wikivandal, serve, --host, 0.0.0.0, --port, "8090"]
    environment:
      <<: *live
      WIKIVANDAL_GATE_TOKEN: ${GATE_TOKEN:-}
      WIKIVANDAL_GATE_ACTION: ${GATE_ACTION:-}
      WIKIVANDAL_GATE_CHECKS_PER_MINUTE: ${GATE_CHECKS_PER_MINUTE:-}
      # No other service may hold the right to change the wiki.
      WIKIVANDAL_MEND_USER: ${MEND_USER:-${WIKIVANDAL_MEND_USER:-}}
      WIKIVANDAL_MEND_PASSWORD: ${MEND_PASSWORD:-${WIKIVANDAL_MEND_PASSWORD:-}}
      WIKIVANDAL_TRUSTED_PROXIES: ${TRUSTED_PROXIES:-}
      WIKIVANDAL_WIKI_ALIASES: ${WIKI_ALIASES:-}
    volumes:
      - home:/var/lib/wikivandal
    ports:
      - 127.0.0.1:8090:8090
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8090/health')"]

volumes:
  postgres:
  home:
