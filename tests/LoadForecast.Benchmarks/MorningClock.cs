using System.Diagnostics;

namespace LoadForecast.Benchmarks;

/// <summary>A clock that runs, and can be put forward to a later day.</summary>
internal sealed class MorningClock : TimeProvider
{
    private readonly Stopwatch _running = Stopwatch.StartNew();
    private DateTimeOffset _set;

    public override DateTimeOffset GetUtcNow() => _set + _running.Elapsed;

    public void GoToMorningAfter(DateOnly day, int hour = 4) =>
        _set = new DateTimeOffset(day.AddDays(1), new TimeOnly(hour, 0), TimeSpan.Zero) - _running.Elapsed;
}
