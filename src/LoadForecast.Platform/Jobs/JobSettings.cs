namespace LoadForecast.Platform.Jobs;

public sealed class JobSettings
{
    /// <summary>A worker that is silent for this long counts as gone, and its jobs go to others.</summary>
    public int SilenceSeconds { get; set; } = 90;

    /// <summary>The first wait after a fault that might pass. Each further one is twice as long.</summary>
    public int RetrySeconds { get; set; } = 5;

    public TimeSpan LongestSilence() => TimeSpan.FromSeconds(SilenceSeconds);
}
