using LoadForecast.Core.Quality;

namespace LoadForecast.Core.Readings;

/// <summary>The little that a forecast must know of a meter's readings from before the weeks that it reads.</summary>
/// <param name="Heard">When it reported. Gaps of under a day are closed.</param>
/// <param name="LastExport">The step of its last reading below zero.</param>
/// <param name="Last">Its last week of readings if it had stopped by then, and else only the last.</param>
public sealed record EarlierReadings(StepRange[] Heard, int? LastExport, Series Last)
{
    internal const int DaysKept = 7;

    /// <summary>Null if the meter has nothing before the step.</summary>
    internal static EarlierReadings? Of(Meter meter, int end, int stepsPerDay)
    {
        Series load = meter.Load.Before(end);
        EarlierReadings? older = meter.Earlier;
        StepRange[] heard = Stretches.Of(
            meter.HeardRuns().Where(run => run.First < end).Select(run => run with { End = Math.Min(run.End, end) }),
            closing: stepsPerDay - 1
        );
        return heard is []
            ? null
            : new EarlierReadings(
                heard,
                load.Values.IndexOfNegative() < 0 ? older?.LastExport : load.Measured().Last(reading => reading.Value < 0).Step,
                load.IsEmpty
                    ? older?.Last ?? default
                    : load.From(load.End - (load.End < end - stepsPerDay ? DaysKept * stepsPerDay : 1)).Copy()
            );
    }

    internal EarlierReadings From(int first) =>
        new([.. Heard.Within(new StepRange(first, int.MaxValue))], LastExport >= first ? LastExport : null, Last.From(first));
}
