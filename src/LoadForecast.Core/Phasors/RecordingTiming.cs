namespace LoadForecast.Core.Phasors;

/// <param name="Period">Seconds between samples. Null if they are only numbered.</param>
/// <param name="Start">The time of sample 0, in UTC. Null if the recording has no dates.</param>
public sealed record RecordingTiming(int Samples, double? Period, DateTime? Start)
{
    public DateTime? TimeOf(int sample) => Start?.AddSeconds(sample * (Period ?? 0));
}
