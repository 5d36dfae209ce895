# The portal and the API, without libtorch.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY --from=node:22-slim /usr/local /usr/local
ARG TARGETARCH
WORKDIR /source
COPY . .
RUN dotnet publish src/LoadForecast.App -c Release --arch "$TARGETARCH" --no-self-contained -p:TorchBackend=none -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update && apt-get install -y --no-install-recommends curl && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
RUN install -d -o "$APP_UID" /exchange
EXPOSE 8080
USER $APP_UID
HEALTHCHECK --start-period=2m CMD ["curl", "--fail", "--silent", "http://localhost:8080/health/ready"]
ENTRYPOINT ["/app/loadforecast"]
CMD ["portal", "--urls", "http://*:8080"]
