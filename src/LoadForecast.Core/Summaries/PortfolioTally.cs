using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Summaries;

/// <summary>Makes a <see cref="PortfolioDigest"/> from one meter at a time, and keeps none of them.</summary>
public sealed class PortfolioTally
{
    private const int MostMetersNamed = 15;

    // The first step of each day, then the step after the last day.
    private readonly int[] _dayStarts;
    private readonly LocalCalendar _calendar;
    private readonly LocalDate _firstDay;
    private readonly CustomerTally _customers;
    private readonly double[] _kwh;
    private readonly int[] _reporting;
    private readonly long[] _expected,
        _received;
    private readonly Dictionary<FindingKind, int> _metersByFinding = [];
    private MeterCompleteness[] _leastComplete = [];

    public PortfolioTally(LocalCalendar calendar, LocalDate firstDay, LocalDate lastDay)
    {
        int days = Period.DaysBetween(firstDay, lastDay) + 1;
        _dayStarts = [.. Enumerable.Range(0, days + 1).Select(day => calendar.StartOf(firstDay.PlusDays(day)))];
        (_calendar, _firstDay, _customers) = (
            calendar,
            firstDay,
            new CustomerTally(calendar, new DateInterval(firstDay, lastDay))
        );
        (_kwh, _reporting) = (new double[End - First], new int[End - First]);
        (_expected, _received) = (new long[days], new long[days]);
    }

    /// <summary>The share of readings that came, of those between each meter's first and last.</summary>
    public double Completeness => (double)_received.Sum() / Math.Max(1, _expected.Sum());

    private int First => _dayStarts[0];

    private int End => _dayStarts[^1];

    /// <summary>Counts a customer who has no readings yet.</summary>
    public void AddUnread(Meter meter) => _customers.Add(meter);

    public void Add(Meter sent, Meter cleaned, MeterQuality quality)
    {
        _customers.Add(cleaned);
        foreach ((int step, float kwh) in cleaned.SuppliedLoad(_calendar).Between(First, End).Measured())
        {
            _kwh[step - First] += kwh;
            _reporting[step - First]++;
        }

        float[] days = Series.Missing(_expected.Length);
        for (int day = 0; day < days.Length; day++)
        {
            (int first, int end) = (Math.Max(_dayStarts[day], sent.Load.First), Math.Min(_dayStarts[day + 1], sent.Load.End));
            if (end > first && sent.Supply.Covers(_firstDay.PlusDays(day)))
            {
                int received = sent.Load.Between(first, end).CountMeasured();
                _expected[day] += end - first;
                _received[day] += received;
                days[day] = (float)received / (end - first);
            }
        }

        if (quality.Completeness < 1)
        {
            _leastComplete =
            [
                .. _leastComplete
                    .Append(new MeterCompleteness(sent.Id, quality.Completeness, days))
                    .OrderBy(meter => meter.Overall)
                    .Take(MostMetersNamed),
            ];
        }

        foreach (Finding finding in quality.Findings)
        {
            _metersByFinding[finding.Kind] = _metersByFinding.GetValueOrDefault(finding.Kind) + 1;
        }
    }

    public PortfolioDigest Digest(Series celsius) =>
        new(
            First,
            [.. _kwh.Zip(_reporting, (kwh, meters) => meters > 0 ? (float)kwh : float.NaN)],
            _reporting,
            celsius.ValuesBetween(First, End),
            [.. _received.Zip(_expected, (received, expected) => (float)received / expected)],
            _leastComplete,
            _metersByFinding
        )
        {
            Customers = _customers.Book(),
        };
}
