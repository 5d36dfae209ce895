using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Core.Customers;

/// <summary>
/// When a meter is the retailer's customer. It is kept in two of the meter's attributes, as lists of the periods' first and last days,
/// such as <c>2024-01-01; 2024-09-01</c> and <c>2024-03-31; open</c>.
/// </summary>
public sealed class Supply
{
    public const string FromAttribute = "supply_from";
    public const string ToAttribute = "supply_to";
    public const string Open = "open";

    private const string Separator = "; ";
    private const int MostDaysPutOff = 62;

    private readonly SupplyPeriod[] _periods;

    /// <param name="periods">In any order. Those that overlap or touch become one.</param>
    public Supply(IEnumerable<SupplyPeriod> periods, bool knowsEnds)
    {
        List<SupplyPeriod> joined = [];
        foreach (SupplyPeriod period in periods.Where(period => period.First <= period.Last).OrderBy(period => period.First))
        {
            if (joined is [.., var last] && Period.DaysBetween(last.Last, period.First) <= 1)
            {
                joined[^1] = period.Last > last.Last ? last with { To = period.To } : last;
            }
            else
            {
                joined.Add(period);
            }
        }

        _periods = [.. joined];
        KnowsEnds = knowsEnds && joined.Count > 0;
    }

    /// <summary>Nothing was stated, so only the meter's readings tell.</summary>
    public static Supply Undated { get; } = new([], knowsEnds: false);

    public IReadOnlyList<SupplyPeriod> Periods => _periods;

    public bool IsDated => _periods.Length > 0;

    /// <summary>Whether the retailer says when this customer leaves. If so, a silent meter is late and has not left.</summary>
    public bool KnowsEnds { get; }

    public static Supply In(IReadOnlyDictionary<string, string> attributes)
    {
        string[] firsts = Items(attributes, FromAttribute);
        string[] lasts = Items(attributes, ToAttribute);

        // Before these attributes had a meaning, they could be stored as any text.
        return (firsts is [] && lasts is []) || !firsts.Concat(lasts).All(item => item == Open || Day(item) is not null)
            ? Undated
            : new Supply(
                Enumerable
                    .Range(0, Math.Max(firsts.Length, lasts.Length))
                    .Select(i => new SupplyPeriod(Day(firsts.ElementAtOrDefault(i)), Day(lasts.ElementAtOrDefault(i)))),
                knowsEnds: lasts is not []
            );
    }

    /// <summary>True of every day if there are no dates.</summary>
    public bool Covers(LocalDate day) => Covers(day, day);

    /// <summary>Whether it covers all of these days.</summary>
    public bool Covers(LocalDate first, LocalDate last)
    {
        foreach (SupplyPeriod period in _periods)
        {
            if (period.First <= first && last <= period.Last)
            {
                return true;
            }
        }

        return !IsDated;
    }

    /// <summary>Whether it covers any of these days.</summary>
    public bool Touches(LocalDate first, LocalDate last) =>
        !IsDated || Array.Exists(_periods, new SupplyPeriod(first, last).Overlaps);

    /// <summary>The steps of the days that it covers, among some.</summary>
    public StepRange[] Steps(StepRange among, LocalCalendar calendar)
    {
        if (!IsDated || among.End <= among.First)
        {
            return among.End > among.First ? [among] : [];
        }

        var days = new SupplyPeriod(calendar[among.First].Date, calendar[among.End - 1].Date);
        return
        [
            .. _periods
                .Where(days.Overlaps)
                .Select(period => new StepRange(
                    period.First > days.First ? calendar.StartOf(period.First) : among.First,
                    period.Last < days.Last ? calendar.EndOf(period.Last) : among.End
                )),
        ];
    }

    /// <summary>A series on the days that it covers.</summary>
    public Series Of(Series series, LocalCalendar calendar) =>
        !IsDated ? series
        : Steps(new StepRange(series.First, series.End), calendar) is var steps && steps is [var only]
            ? series.Between(only.First, only.End)
        : Series.Overlay(steps.Select(range => series.Between(range.First, range.End)));

    /// <summary>Whether it covers this day or a later one.</summary>
    public bool Reaches(LocalDate day) => !IsDated || _periods[^1].Last >= day;

    /// <summary>
    /// What holds once a newer file has stated some periods. A date that the file leaves out stays as it was, so a list of
    /// leavers needs no start dates. Earlier periods are history and stay too.
    /// </summary>
    public Supply ChangedBy(Supply newer)
    {
        if (!newer.IsDated)
        {
            return this;
        }

        SupplyPeriod[] stated =
        [
            .. newer._periods.Select(period => new SupplyPeriod(
                period.From ?? _periods.LastOrDefault(known => known.First <= period.Last).From,
                newer.KnowsEnds ? period.To : _periods.FirstOrDefault(known => known.Last >= period.First).To
            )),
        ];

        // Whole periods tell all that is agreed from their start on, so a contract that is no longer listed is called off.
        bool isWhole = newer.KnowsEnds && newer._periods[0].From is not null;
        return new Supply(
            [
                .. _periods.Where(known => isWhole ? known.Last < stated[0].First : !stated.Any(known.Overlaps)),
                .. from known in _periods
                from period in stated.Where(known.Overlaps).Take(1)
                where IsRenewedBy(known, period)
                select known with
                {
                    To = period.First.PlusDays(-1),
                },
                .. stated,
            ],
            KnowsEnds || newer.KnowsEnds
        );
    }

    public Dictionary<string, string> ToAttributes()
    {
        string List(Func<SupplyPeriod, LocalDate?> end) =>
            string.Join(Separator, _periods.Select(period => end(period) is { } day ? LocalDatePattern.Iso.Format(day) : Open));

        Dictionary<string, string> attributes = [];
        if (_periods.Any(period => period.From is not null))
        {
            attributes[FromAttribute] = List(period => period.From);
        }

        if (KnowsEnds)
        {
            attributes[ToAttribute] = List(period => period.To);
        }

        return attributes;
    }

    // A switch slips by days or weeks. A start that is later by more is a new contract, and the customer stays until then.
    private static bool IsRenewedBy(SupplyPeriod known, SupplyPeriod stated) =>
        stated.From is { } start
        && (known.From is { } since ? Period.DaysBetween(since, start) > MostDaysPutOff : stated.Last > known.Last);

    private static string[] Items(IReadOnlyDictionary<string, string> attributes, string name) =>
        attributes.GetValueOrDefault(name)?.Split(Separator) ?? [];

    private static LocalDate? Day(string? text) =>
        text is not null && LocalDatePattern.Iso.Parse(text) is { Success: true } day ? day.Value : null;
}
