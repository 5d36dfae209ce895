using System.Collections.Concurrent;

namespace LoadForecast.Portal.Tests;

/// <summary>Tells the real time, but its timers go off only when a test says so.</summary>
internal sealed class HandClock : TimeProvider
{
    private readonly ConcurrentDictionary<HandTimer, TimeSpan> _periods = new();

    public int Timers(TimeSpan period) => _periods.Count(timer => timer.Value == period);

    public void Fire(TimeSpan period)
    {
        foreach ((HandTimer timer, _) in _periods.Where(timer => timer.Value == period))
        {
            timer.Fire();
        }
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new HandTimer(this, () => callback(state));
        _periods[timer] = period;
        return timer;
    }

    private sealed class HandTimer(HandClock clock, Action fire) : ITimer
    {
        public void Fire() => fire();

        public bool Change(TimeSpan dueTime, TimeSpan period) => throw new NotSupportedException();

        public void Dispose() => clock._periods.TryRemove(this, out _);

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
