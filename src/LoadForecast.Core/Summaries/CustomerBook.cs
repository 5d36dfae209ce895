using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Summaries;

/// <summary>The customers that a portfolio gained and lost in a month, each with a year's kWh.</summary>
/// <param name="Month">Its first day.</param>
public sealed record MonthOfBook(DateOnly Month, int Gained, double GainedKwh, int Lost, double LostKwh);

/// <summary>Who a portfolio's customers are on the day after its last reading, and how they come and go.</summary>
/// <param name="Unread">Those in supply that have no reading yet.</param>
/// <param name="Months">From the first reading to the last month with a change, and at most two years ahead.</param>
/// <param name="Nearest">The changes that lie nearest to that day, in order.</param>
public sealed record CustomerBook(
    DateOnly Day,
    int InSupply,
    int Unread,
    IReadOnlyList<MonthOfBook> Months,
    IReadOnlyList<Movement> Nearest
);

/// <summary>What one partition adds to a <see cref="CustomerBook"/>.</summary>
public sealed record CustomerSums(int InSupply, int Unread, IReadOnlyList<Movement> Movements);

/// <summary>Makes a <see cref="CustomerBook"/> from one meter at a time.</summary>
public sealed class CustomerTally(LocalCalendar calendar, DateInterval readings)
{
    private const int MostNamed = 12;
    private const int YearsAhead = 2;

    private readonly List<Movement> _movements = [];
    private readonly LocalDate _day = readings.End.PlusDays(1);
    private int _inSupply;
    private int _unread;

    public CustomerSums Sums => new(_inSupply, _unread, _movements);

    public void Add(CustomerSums partition)
    {
        _inSupply = _inSupply + partition.InSupply;
        _unread = _unread + partition.Unread;
        _movements.AddRange(partition.Movements);
    }

    public void Add(Meter meter, MeterFigures figures)
    {
        Movement[] own = [.. Movement.Of(meter, figures, calendar, readings)];
        bool isInSupply = meter.Supply.Covers(_day) && !own.Any(movement => movement is { IsGain: false, IsStated: false });
        _inSupply += isInSupply ? 1 : 0;
        _unread += isInSupply && figures.Cleaned.Count == 0 ? 1 : 0;

        // Those who were customers on the first day are the opening book.
        _movements.AddRange(
            own.Where(movement =>
                LocalDate.FromDateOnly(movement.Day) is var day
                && day >= readings.Start.PlusDays(movement.IsGain ? 1 : 0)
                && day <= _day.PlusYears(YearsAhead)
            )
        );
    }

    public CustomerBook Book()
    {
        static DateOnly MonthOf(DateOnly day) => new(day.Year, day.Month, 1);

        var today = _day.ToDateOnly();
        ILookup<(DateOnly, bool), double> kwh = _movements.ToLookup(
            each => (MonthOf(each.Day), each.IsGain),
            each => each.AnnualKwh ?? 0
        );
        DateOnly last = _movements.Select(each => each.Day).Append(readings.End.ToDateOnly()).Max();
        List<MonthOfBook> months = [];
        for (DateOnly month = MonthOf(readings.Start.ToDateOnly()); month <= last; month = month.AddMonths(1))
        {
            IEnumerable<double> gained = kwh[(month, true)];
            IEnumerable<double> lost = kwh[(month, false)];
            months.Add(new MonthOfBook(month, gained.Count(), gained.Sum(), lost.Count(), lost.Sum()));
        }

        return new CustomerBook(
            today,
            _inSupply,
            _unread,
            months,
            [
                .. _movements
                    .OrderBy(each => Math.Abs(each.Day.DayNumber - today.DayNumber))
                    .Take(MostNamed)
                    .OrderBy(each => each.Day),
            ]
        );
    }
}
