# A coordinator, any number of workers, and the Aspire dashboard and Seq for their events:
#
#   docker compose -f docker/compose.yaml up --build --scale worker=4
#
# PLANS is the folder with your plans and their data. As always in Compose, a relative one is taken from this file's
# folder. All its studies run as a campaign, unless PLAN names one. STUDY is the results' folder on the volume.

x-node: &node
  build:
    context: ..
    dockerfile: docker/Dockerfile
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-logs: &logs
  OTEL_EXPORTER_OTLP_ENDPOINT: http://aspire:18889
  OTEL_EXPORTER_OTLP_PROTOCOL: grpc
  RELEASE_ACTORS_SEQ: http://seq:5341

services:
  key:
    <<: *node
    command: [cluster-key, /keys/cluster.key, --keep]
    volumes:
      - keys:/keys

  coordinator:
    <<: *node
    command: [study, run, "/plans/${PLAN:-}", --out, &results "/data/${STUDY:-${PLAN:+study}}"]
    environment:
      <<: *logs
      RELEASE_ACTORS_LISTEN: 0.0.0.0:4053
      RELEASE_ACTORS_ADVERTISE: coordinator
      RELEASE_ACTORS_THREADS: "0"
      RELEASE_ACTORS_KEY: /keys/cluster.key
      # The live page. The coordinator prints its address, with a new token each time unless DASHBOARD_TOKEN fixes one.
      RELEASE_ACTORS_DASHBOARD: 0.0.0.0:8080
      RELEASE_ACTORS_DASHBOARD_TOKEN: "${DASHBOARD_TOKEN:-}"
    ports:
      - "${DASHBOARD_HOST:-127.0.0.1}:8080:8080"
    volumes:
      - keys:/keys:ro
      - studies:/data
      - type: bind
        source: ${PLANS:-../examples}
        target: /plans
        read_only: true
    depends_on:
      key:
        condition: service_completed_successfully
    # The runtime image has no curl, so the tool checks itself: the studies' stores must open and be read.
    healthcheck:
      test: [CMD, dotnet, /app/ReleaseActors.dll, study, status, *results]
      interval: 15s
      timeout: 10s
      start_period: 30s
    # After a crash it resumes. A complete campaign exits with 0, and stays down.
    restart: on-failure:5

  worker:
    <<: *node
    command: [worker, --stay]
    environment:
      <<: *logs
      RELEASE_ACTORS_JOIN: coordinator:4053
      RELEASE_ACTORS_THREADS: ${WORKER_THREADS:-1}
      RELEASE_ACTORS_KEY: /keys/cluster.key
    volumes:
      - keys:/keys:ro
    depends_on:
      key:
        condition: service_completed_successfully
    restart: on-failure:5

  # It asks for no password, so it is published to this machine only. It keeps events until it stops.
  aspire:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:13
    environment:
      ASPNETCORE_URLS: http://0.0.0.0:18888
      ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL: http://0.0.0.0:18889
      ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS: "true"
      ASPIRE_DASHBOARD_TELEMETRY_OPTOUT: "true"
    ports:
      - 127.0.0.1:18888:18888

  # Starting this accepts Seq's own licence. It asks for no password, so it is published to this machine only.
  seq:
    image: datalust/seq:2025.2
    environment:
      ACCEPT_EULA: "Y"
      SEQ_FIRSTRUN_NOAUTHENTICATION: "true"
    ports:
      - 127.0.0.1:5341:80
    volumes:
      - events:/data

volumes:
  keys:
  studies:
  events:
