# A worker that trains on the CPU. On ARM it has neither libtorch nor LightGBM.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY --from=node:22-slim /usr/local /usr/local
ARG TARGETARCH
WORKDIR /source
COPY . .
RUN dotnet publish src/LoadForecast.App -c Release --arch "$TARGETARCH" --no-self-contained -p:TorchBackend=cpu -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update && apt-get install -y --no-install-recommends curl libgomp1 && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
USER $APP_UID
HEALTHCHECK --start-period=2m CMD ["curl", "--fail", "--silent", "http://localhost:8080/health/ready"]
ENTRYPOINT ["/app/loadforecast"]
CMD ["worker", "--urls", "http://*:8080"]
