using System.Diagnostics;
using LoadForecast.Platform.Jobs;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace LoadForecast.App.Hosting;

internal sealed class TelemetrySettings
{
    /// <summary>A collector's OTLP/HTTP address. Empty sends nothing.</summary>
    public string Endpoint { get; set; } = "";

    /// <summary>Such as <c>key=value,other=value</c>.</summary>
    public string Headers { get; set; } = "";

    public bool IsValid() =>
        (Endpoint == "" || (Uri.TryCreate(Endpoint, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https"))
        && (Headers == "" || Headers.Split(',').All(header => header.Contains('=')));
}

/// <summary>Logs to standard error, and traces and metrics to a collector.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder, Settings settings, Parts parts)
    {
        builder
            .Logging.AddConfiguration(settings.Logging)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Logging.Configure(logs =>
            logs.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId
        );
        if (settings.Telemetry is not { Endpoint: not "" } collector)
        {
            return;
        }

        Action<OtlpExporterOptions> To(string signal) =>
            exporter =>
                (exporter.Protocol, exporter.Endpoint, exporter.Headers) = (
                    OtlpExportProtocol.HttpProtobuf,
                    new Uri($"{collector.Endpoint.TrimEnd('/')}/v1/{signal}"),
                    collector.Headers
                );

        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService(parts == Parts.Both ? "loadforecast" : $"loadforecast-{parts}".ToLowerInvariant())
            )
            .WithTracing(traces =>
                traces
                    .AddSource(JobTelemetry.Name, "Microsoft.AspNetCore.Components")
                    .AddAspNetCoreInstrumentation(requests =>
                        requests.Filter = context => !context.Request.Path.StartsWithSegments("/health")
                    )
                    .AddProcessor(new AddressRemover())
                    .AddOtlpExporter(To("traces"))
            )
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(JobTelemetry.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                    .AddOtlpExporter(To("metrics"))
            );
    }

    // An address may hold a link's secret or a meter's id. The route's pattern stays.
    private sealed class AddressRemover : BaseProcessor<Activity>
    {
        public override void OnEnd(Activity data) => data.SetTag("url.path", null).SetTag("url.query", null);
    }
}
