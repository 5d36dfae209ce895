using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Response;

/// <summary>
/// Forecasts one meter's requests from its response. Each forecast tracks the six to eight weeks before its cut-off. Requests of one
/// fortnight start at the same step, so they share that work, and yet each gets what it would get alone.
/// </summary>
public sealed class ResponseRun(LoadResponse response)
{
    public const int HistoryDays = TrackedDays + SharedDays + 1;

    private const int TrackedDays = 42;
    private const int SharedDays = 14;

    // For each start, the trackers that earlier requests left, in order.
    private readonly Dictionary<int, List<ResponseTracker>> _left = [];

    public ResponseStep[] Forecast(ForecastRequest request)
    {
        (MeterHistory meter, Origin origin, _) = request;
        int day = meter.Calendar.StepsPerDay;
        var tracker = new ResponseTracker(Settled(meter, origin.Cutoff));
        Track(tracker, meter, origin.Cutoff, origin.Start);
        var steps = new ResponseStep[origin.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = tracker.Forecast(meter, request.AssumedDay);
            tracker.MoveOn(float.NaN, day);
        }

        return steps;
    }

    private static void Track(ResponseTracker tracker, MeterHistory meter, int cutoff, int end)
    {
        while (tracker.Step < end)
        {
            tracker.Forecast(meter);
            tracker.MoveOn(tracker.Step < cutoff ? meter.Load[tracker.Step] : float.NaN, meter.Calendar.StepsPerDay);
        }
    }

    // As far as no later request can know the weather better.
    private ResponseTracker Settled(MeterHistory meter, int cutoff)
    {
        int day = meter.Calendar.StepsPerDay;
        int start = ((cutoff / day / SharedDays * SharedDays) - TrackedDays) * day;
        int settled = response
            .Terms.Measures.Select(measure =>
                Math.Min(meter.Weather[measure].End, meter.Outlook[measure].IsEmpty ? int.MaxValue : meter.Outlook[measure].First)
                - (Conditions.HoursAhead * day / 24)
            )
            .Append(cutoff)
            .Min();
        _left.Remove(start - (2 * SharedDays * day));
        _left.TryAdd(start, [new ResponseTracker(response, start, meter.Calendar)]);
        List<ResponseTracker> left = _left[start];
        var tracker = new ResponseTracker(left.FindLast(each => each.Step <= settled) ?? left[0]);
        Track(tracker, meter, cutoff, settled);
        if (tracker.Step > left[^1].Step)
        {
            left.Add(tracker);
        }

        return tracker;
    }
}
