using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Readings;

/// <summary>A portfolio's readings in memory, with their calendar and weather. It holds the meters that have a reading, in the order of their ids.</summary>
public sealed record Dataset
{
    // Has a value at each step where any meter has one.
    private readonly Series _anyReading;

    public Dataset(
        TimeGrid grid,
        DateTimeZone zone,
        IEnumerable<Meter> meters,
        Weather weather = default,
        IEnumerable<LocalDate>? holidays = null
    )
    {
        Meters = [.. meters.Where(meter => !meter.Load.IsEmpty).OrderBy(meter => meter.Id, StringComparer.Ordinal)];
        if (Meters.Count == 0)
        {
            throw new InputException("There are no readings. Supply at least one meter with values.");
        }

        _anyReading = Series.Overlay(Meters.Select(meter => meter.Load));
        Weather = weather;
        Calendar = new LocalCalendar(grid, zone, holidays ?? [], First, End);
    }

    public IReadOnlyList<Meter> Meters { get; }

    public Weather Weather { get; }

    /// <summary>Weather that stands in for the recorded weather over each span that is forecast. Empty by default.</summary>
    public Weather Outlook { get; init; }

    public LocalCalendar Calendar { get; }

    public int First => _anyReading.First;

    /// <summary>The step after the last reading.</summary>
    public int End => _anyReading.End;

    public LocalDate FirstDay => Calendar[First].Date;

    public LocalDate LastDay => Calendar[End - 1].Date;

    /// <summary>The same data without the readings before a local day.</summary>
    public Dataset From(LocalDate day)
    {
        int first = Calendar.StartOf(day);
        if (first >= End)
        {
            throw new InputException(
                $"The readings end on {LastDay:uuuu-MM-dd}, before training would start on {day:uuuu-MM-dd}. Choose an earlier start."
            );
        }

        return first <= First ? this : Between(first, End);
    }

    public Dataset Between(int first, int end) =>
        new(
            Calendar.Grid,
            Calendar.Zone,
            Meters.Select(meter => meter with { Load = meter.Load.Between(first, end) }),
            Weather,
            Calendar.Holidays
        );

    /// <summary>What is known of a meter at a cut-off.</summary>
    public MeterHistory History(Meter meter, int cutoff) => History(meter, new Origin(cutoff, cutoff, cutoff));

    /// <summary>What is known of a meter at an origin's cut-off, with the weather up to the end of its span.</summary>
    public MeterHistory History(Meter meter, Origin origin) =>
        new(meter, Calendar, Weather, origin, _anyReading.Before(origin.Cutoff).End)
        {
            Outlook = Outlook.Between(origin.Start, origin.End),
        };

    /// <summary>
    /// The step up to which at least half of the meters have reported, going by the readings before a limit. One early or misdated
    /// meter does not move it, and those that have left do not hold it back.
    /// </summary>
    public int ArrivedBy(int limit)
    {
        int[] ends =
        [
            .. Meters.Select(meter => meter.Load.Before(limit)).Where(load => !load.IsEmpty).Select(load => load.End).Order(),
        ];
        int[] present = [.. ends.Where(end => ends[^1] - end <= MeterHistory.DaysUntilLeft * Calendar.StepsPerDay)];
        return present.Length == 0 ? Math.Min(First, limit) : present[present.Length / 2];
    }
}
