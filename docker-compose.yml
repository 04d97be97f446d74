# docker compose up --build --scale worker=3
x-lundberg: &lundberg
  build: .
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  # The service reads these, and sizes its workers and its limits by them.
  mem_limit: ${MEMORY_LIMIT:-2g}
  cpus: ${CPU_LIMIT:-2}
  stop_grace_period: 15s
  depends_on:
    redis:
      condition: service_healthy

services:
  api:
    <<: *lundberg
    # Only this machine can call it. Set API_KEYS before you open it to others.
    ports: ["${BIND_ADDRESS:-127.0.0.1}:${PORT:-3000}:3000"]
    environment:
      REDIS_URL: redis://redis:6379
      RUN_JOBS: "off"
      API_KEYS: ${API_KEYS:-}
      RATE_LIMIT: ${RATE_LIMIT:-}

  worker:
    <<: *lundberg
    command: [worker]
    environment:
      REDIS_URL: redis://redis:6379
      PROBE_PORT: "3000"
      WORKERS: ${WORKERS:-}

  redis:
    image: redis:7-alpine
    # A 202 promises that the job is safe, so every write goes to the disk, and nothing is evicted.
    command:
      [
        redis-server,
        --appendonly,
        "yes",
        --appendfsync,
        always,
        --maxmemory-policy,
        noeviction,
        --maxmemory,
        "${REDIS_MAXMEMORY:-1gb}",
      ]
    # Twice as much, since rewriting the log forks the process.
    mem_limit: ${REDIS_MEMORY_LIMIT:-2g}
    restart: unless-stopped
    volumes: [redis-data:/data]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep PONG]
      interval: 5s
      timeout: 3s
      retries: 12

volumes:
  redis-data:
