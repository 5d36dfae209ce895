# A portal, workers, RabbitMQ and SQL Server. docs/operations.md says what to put in the environment or in .env.
x-settings: &settings
  LOADFORECAST_Database__Provider: SqlServer
  LOADFORECAST_Database__ConnectionString: Server=database;Database=loadforecast;User Id=sa;Password="${DATABASE_PASSWORD:?Set DATABASE_PASSWORD}";TrustServerCertificate=true
  LOADFORECAST_Broker__Url: amqp://broker:5672
  LOADFORECAST_Broker__User: loadforecast
  LOADFORECAST_Broker__Password: ${BROKER_PASSWORD:?Set BROKER_PASSWORD}
  LOADFORECAST_Site__PublicUrl: ${PUBLIC_URL:-http://localhost:5080}
  LOADFORECAST_Site__SecretKey: ${SECRET_KEY:?Set SECRET_KEY to 32 random characters or more, and keep a copy}
  LOADFORECAST_Telemetry__Endpoint: ${TELEMETRY_ENDPOINT:-}
  LOADFORECAST_Connections__Folder: /exchange
  LOADFORECAST_Logging__Console__FormatterName: json
  # These are passed on if they are set.
  LOADFORECAST_Site__TrustedProxies__0:
  LOADFORECAST_Worker__TrainingSlots:
  LOADFORECAST_Mail__Host:
  LOADFORECAST_Mail__Port:
  LOADFORECAST_Mail__Security:
  LOADFORECAST_Mail__User:
  LOADFORECAST_Mail__Password:
  LOADFORECAST_Mail__From:
  LOADFORECAST_SingleSignOn__Authority:
  LOADFORECAST_SingleSignOn__ClientId:
  LOADFORECAST_SingleSignOn__ClientSecret:
  LOADFORECAST_SingleSignOn__Label:
  LOADFORECAST_Telemetry__Headers:
  LOADFORECAST_Weather__ForecastUrl:
  LOADFORECAST_Weather__ArchiveUrl:
  LOADFORECAST_Weather__PreviousRunsUrl:
  LOADFORECAST_Weather__GeocodingUrl:
  LOADFORECAST_Weather__ApiKey:
  LOADFORECAST_Weather__CallsPerMinute:
  LOADFORECAST_Weather__CallsPerHour:
  LOADFORECAST_Weather__CallsPerDay:
  LOADFORECAST_Connections__AllowedNetworks__0:

x-part: &part
  environment: *settings
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on: # The portal makes the database.
    portal:
      condition: service_healthy

services:
  portal:
    <<: *part
    build:
      context: .
      dockerfile: deploy/portal.Dockerfile
    depends_on:
      database:
        condition: service_healthy
      broker:
        condition: service_healthy
    ports:
      - 127.0.0.1:5080:8080
    volumes:
      - exchange:/exchange

  worker:
    <<: *part
    build:
      context: .
      dockerfile: deploy/worker.Dockerfile
    deploy:
      replicas: ${WORKERS:-2}

  gpu-worker:
    <<: *part
    profiles: [gpu]
    build:
      context: .
      dockerfile: deploy/worker-cuda.Dockerfile
    deploy:
      resources:
        reservations:
          devices:
            - driver: nvidia
              count: 1
              capabilities: [gpu]

  broker:
    image: rabbitmq:4.2
    hostname: broker # Its data is kept under this name.
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: loadforecast
      RABBITMQ_DEFAULT_PASS: ${BROKER_PASSWORD:?Set BROKER_PASSWORD}
    volumes:
      - broker:/var/lib/rabbitmq
      - ./deploy/rabbitmq.conf:/etc/rabbitmq/conf.d/50-loadforecast.conf:ro
    healthcheck:
      test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, --quiet, check_port_connectivity]
      interval: 15s
      start_period: 1m

  database:
    image: mcr.microsoft.com/mssql/server:2022-latest
    platform: linux/amd64 # It comes for no other.
    restart: unless-stopped
    environment:
      ACCEPT_EULA: ${ACCEPT_SQL_SERVER_EULA:?Read the SQL Server licence and set ACCEPT_SQL_SERVER_EULA=Y}
      MSSQL_PID: ${SQL_SERVER_EDITION:-Developer}
      MSSQL_SA_PASSWORD: ${DATABASE_PASSWORD:?Set DATABASE_PASSWORD}
    volumes:
      - database:/var/opt/mssql
    healthcheck:
      # The server answers before its databases have recovered, and a database has no collation until then. At first there is none.
      test:
        - CMD-SHELL
        - >-
          SQLCMDPASSWORD="$$MSSQL_SA_PASSWORD" /opt/mssql-tools18/bin/sqlcmd -C -b -U sa -Q
          "IF DB_ID('loadforecast') IS NOT NULL AND DATABASEPROPERTYEX('loadforecast', 'Collation') IS NULL THROW 50000, 'Recovering.', 1"
      interval: 15s
      start_period: 10m

volumes:
  broker:
  database:
  exchange:
