# A worker for NVIDIA GPUs, on x64 only. TorchSharp-cuda-linux brings CUDA's libraries, and NVIDIA's container toolkit the driver.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY --from=node:22-slim /usr/local /usr/local
ARG TARGETARCH
WORKDIR /source
COPY . .
RUN dotnet publish src/LoadForecast.App -c Release --arch "$TARGETARCH" --no-self-contained -p:TorchBackend=cuda -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update && apt-get install -y --no-install-recommends curl libgomp1 && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
ENV NVIDIA_DRIVER_CAPABILITIES=compute,utility LOADFORECAST_Worker__Device=cuda:0
USER $APP_UID
HEALTHCHECK --start-period=2m CMD ["curl", "--fail", "--silent", "http://localhost:8080/health/ready"]
ENTRYPOINT ["/app/loadforecast"]
CMD ["worker", "--urls", "http://*:8080"]
