using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Books;

/// <summary>What a <see cref="Book"/> keeps of a meter.</summary>
/// <param name="Meter">Of its readings it has only a mark where they end.</param>
/// <param name="Read">The steps of its ordinary readings, in supply or not.</param>
/// <param name="Metered">The steps in supply that have a reading, be it abnormal.</param>
internal sealed record Customer(Meter Meter, StepRange[] Read, StepRange[] Metered, Customer.Use[] Uses)
{
    private const int DaysPerUse = 28;

    /// <summary>Its kWh at a step at which its segment's <see cref="BookSegment.Shape"/> is 1.</summary>
    public double Size { get; init; }

    /// <summary>That it is still a customer.</summary>
    public float Chance { get; init; }

    /// <param name="load">Its ordinary readings before the cut-off.</param>
    /// <param name="metered">Those that were supplied.</param>
    public static Customer Of(Meter meter, Series load, Series metered, int cutoff, LocalCalendar calendar)
    {
        int steps = DaysPerUse * calendar.StepsPerDay;
        return new Customer(
            meter with
            {
                Load = meter.HeardUntil(cutoff) is { } end ? new Series(end - 1, [0]) : default,
                Holds = [],
                Earlier = null,
            },
            [.. load.Runs()],
            [.. metered.Runs()],
            [
                .. from period in Enumerable.Sequence(load.First / steps, load.End / steps, 1)
                let part = load.Between(period * steps, (period + 1) * steps)
                where !part.IsEmpty
                select new Use(period, part.CountMeasured(), part.MeanSize()),
            ]
        );
    }

    /// <summary>The steps of the past on which it was supplied. Where no date says, its readings do.</summary>
    public StepRange[] Supplied(StepRange among, LocalCalendar calendar)
    {
        int first = Meter.Supply.Periods is [{ From: not null }, ..]
            ? among.First
            : Metered.FirstOrDefault(new StepRange(among.End, 0)).First;
        return Meter.Supply.Steps(
            new StepRange(Math.Max(first, among.First), Chance < 0.5f ? Math.Min(Meter.Load.End, among.End) : among.End),
            calendar
        );
    }

    /// <summary>Its readings of four weeks.</summary>
    /// <param name="MeanKwh">Without their signs.</param>
    internal readonly record struct Use(int Period, int Readings, float MeanKwh);
}
