using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace LoadForecast.Platform.Jobs;

/// <summary>The spans and measurements of jobs. They hold ids and kinds, and nothing of a tenant's data.</summary>
public static class JobTelemetry
{
    public const string Name = "LoadForecast";

    private static readonly ActivitySource Spans = new(Name);
    private static readonly Meter Measurements = new(Name);
    private static readonly InstrumentAdvice<double> UpToAnHour = new()
    {
        HistogramBucketBoundaries = [0.1, 0.5, 1, 5, 15, 60, 300, 900, 3600],
    };

    private static readonly Histogram<double> Waits = Measurements.CreateHistogram(
        "loadforecast.job.wait",
        "s",
        "From a job's message to its start.",
        advice: UpToAnHour
    );
    private static readonly Histogram<double> Durations = Measurements.CreateHistogram(
        "loadforecast.job.duration",
        "s",
        "Of each attempt, by its outcome.",
        advice: UpToAnHour
    );

    public static Activity? Running(Job attempt)
    {
        Waits.Record(
            (attempt.StartedAt - attempt.PublishedAt)?.TotalSeconds ?? 0,
            new TagList { { "job.queue", attempt.Queue } }
        );
        return Start($"run {attempt.Kind}", ActivityKind.Consumer, attempt)?.SetTag("job.attempt", attempt.Attempt);
    }

    public static void Ended(Job attempt, string outcome, TimeSpan duration)
    {
        Activity
            .Current?.SetTag("job.outcome", outcome)
            .SetStatus(outcome == "failed" ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        Durations.Record(duration.TotalSeconds, new TagList { { "job.kind", $"{attempt.Kind}" }, { "job.outcome", outcome } });
    }

    internal static Activity? Sending(Job job) => Start($"send {job.Kind}", ActivityKind.Producer, job);

    private static Activity? Start(string name, ActivityKind kind, Job job) =>
        Spans
            .StartActivity(name, kind, job.TraceParent)
            ?.SetTag("job.id", job.Id)
            .SetTag("job.queue", job.Queue)
            .SetTag("tenant.id", job.TenantId);
}
