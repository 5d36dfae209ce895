using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Contract;

/// <summary>What is asked of a model: what to forecast, how far ahead, when, and from how old readings. A run tests one, and a deployment runs one.</summary>
/// <param name="DelayHours">How long before the origin the known readings end. They never end after the issue time.</param>
/// <param name="IssueTime">The local time on the day before the origin at which the forecast is made, or null for the origin itself.</param>
public sealed record ForecastSpec(
    Horizon Horizon,
    double DelayHours = 0,
    TimeOnly? IssueTime = null,
    Channel Channel = Channel.Import
)
{
    public const int LongestDelayHours = 14 * 24;

    /// <summary>Readings may be this much later than the delay says, and the models still serve the lead.</summary>
    public const int LongestLatenessDays = 7;

    public double DelayHours { get; } =
        DelayHours is >= 0 and <= LongestDelayHours
            ? DelayHours
            : throw new InputException(
                $"A data delay of {DelayHours} hours is out of range. Give one from 0 to {LongestDelayHours}."
            );

    /// <summary>The delay, or the time from the issue to the next midnight if that is longer.</summary>
    [JsonIgnore]
    public double EffectiveDelayHours => Math.Max(DelayHours, IssueTime is { } time ? 24 - time.ToTimeSpan().TotalHours : 0);

    /// <summary>The shortest lead, in steps.</summary>
    public int DelaySteps(TimeGrid grid) => Steps(EffectiveDelayHours, grid);

    public Instant IssuedAt(int start, LocalCalendar calendar) =>
        IssueTime is { } time
            ? calendar.Zone.AtLeniently(calendar[start].Date.PlusDays(-1) + LocalTime.FromTimeOnly(time)).ToInstant()
            : calendar.Grid.StartOf(start);

    /// <summary>The span that starts at a step, with the cut-off that it has when the readings are on time.</summary>
    public Origin OriginAt(int start, LocalCalendar calendar)
    {
        int delayed = start - Steps(DelayHours, calendar.Grid);
        return new Origin(
            start,
            After(start, Horizon.Count, calendar),
            IssueTime is null ? delayed : Math.Min(delayed, calendar.Grid.StepAt(IssuedAt(start, calendar)))
        );
    }

    /// <summary>The origins from <paramref name="first"/> up to <paramref name="end"/>, with their spans cut off there.</summary>
    public IReadOnlyList<Origin> Origins(int first, int end, LocalCalendar calendar)
    {
        List<Origin> origins = [];
        for (int start = first; start < end; start = After(start, 1, calendar))
        {
            Origin origin = OriginAt(start, calendar);
            origins.Add(
                origin with
                {
                    End = Math.Min(origin.End, Horizon.IsLong ? end : Math.Max(end, After(start, 1, calendar))),
                }
            );
        }

        return origins;
    }

    /// <summary>The first step at or after this one at which a span may start.</summary>
    public int FirstStartFrom(int step, LocalCalendar calendar)
    {
        int start = StartOfUnit(step, calendar);
        return start == step ? step : After(start, 1, calendar);
    }

    /// <summary>The origin whose forecast has this step at this lead.</summary>
    public int StartOf(int step, int lead, LocalCalendar calendar) => After(StartOfUnit(step, calendar), -lead, calendar);

    /// <summary>An origin's span in a part for each lead. The parts of one lead lie back to back from origin to origin.</summary>
    public IReadOnlyList<Origin> Leads(Origin origin, LocalCalendar calendar)
    {
        List<Origin> parts = new(Horizon.Count);
        for (int start = origin.Start; start < origin.End; start = parts[^1].End)
        {
            parts.Add(origin with { Start = start, End = Math.Min(After(start, 1, calendar), origin.End) });
        }

        return parts;
    }

    /// <summary>
    /// The same span from readings that have only come as far as a step. This is all that is done about late readings: the cut-off
    /// moves back, and the lead grows. For days it moves by whole days, to the clock time that the models know.
    /// </summary>
    public Origin Awaiting(Origin origin, int arrived, LocalCalendar calendar)
    {
        int cutoff = Math.Min(origin.Cutoff, arrived);
        if (Horizon.IsInDays)
        {
            // Up to a quarter of a day, as when files end at midnight UTC, is a gap like any other.
            int day = calendar.StepsPerDay;
            int days = (origin.Cutoff - cutoff - (day / 4) + day - 1) / day;
            cutoff = days > 0 ? OriginAt(After(origin.Start, -days, calendar), calendar).Cutoff : origin.Cutoff;
        }

        return origin with
        {
            Cutoff = cutoff,
            Late = origin.Cutoff - cutoff,
        };
    }

    // A reading counts only once its interval has ended, so part of an interval rounds up.
    private static int Steps(double hours, TimeGrid grid) => (int)Math.Ceiling(Math.Round(hours * 60 / grid.Minutes, 6));

    private int StartOfUnit(int step, LocalCalendar calendar) =>
        Horizon.Unit switch
        {
            HorizonUnit.Interval => step,
            HorizonUnit.Hour => step - ((step - calendar[step].DayStart) % (calendar.StepsPerDay / 24)),
            HorizonUnit.Month => calendar.StartOf(calendar[step].Date.With(DateAdjusters.StartOfMonth)),
            HorizonUnit.Year => calendar.StartOf(new LocalDate(calendar[step].Date.Year, 1, 1)),
            _ => calendar[step].DayStart,
        };

    private int After(int start, int units, LocalCalendar calendar) =>
        Horizon.Unit switch
        {
            HorizonUnit.Interval => start + units,
            HorizonUnit.Hour => start + (units * calendar.StepsPerDay / 24),
            HorizonUnit.Month => calendar.StartOf(calendar[start].Date.PlusMonths(units)),
            HorizonUnit.Year => calendar.StartOf(calendar[start].Date.PlusYears(units)),
            _ => calendar.StartOf(calendar[start].Date.PlusDays(units)),
        };
}
