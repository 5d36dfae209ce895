using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Meters;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Portfolios;

public enum LoadView
{
    Daily,
    Intervals,
    PerMeter,
}

/// <summary>The overview's figures and charts. Each is made once, so that a chart is drawn again only when the data changes.</summary>
internal sealed class PortfolioCharts
{
    private readonly LocalCalendar _calendar;
    private readonly Series _total;
    private readonly Series _celsius;
    private readonly IReadOnlyList<DayLoad> _totalDays;
    private readonly IReadOnlyList<DayLoad> _meterDays;
    private readonly Dictionary<LoadView, ChartData> _loads = [];

    public PortfolioCharts(DigestView view)
    {
        (PortfolioDigest digest, _calendar) = view;
        HasTemperature = digest.Celsius.Any(float.IsFinite);
        _total = new Series(digest.First, digest.TotalKwh);
        _celsius = new Series(digest.First, digest.Celsius);
        _totalDays = DayLoad.Of(_total, _celsius, _calendar);
        _meterDays = DayLoad.Of(_total.Map((step, kwh) => kwh / digest.Reporting[step - digest.First]), _celsius, _calendar);
        (int peakStep, float peakKwh) = _total
            .Measured()
            .DefaultIfEmpty((digest.First, float.NaN))
            .MaxBy(reading => reading.Item2);
        PeakKw = peakKwh * 60.0 / Minutes;
        PeakTime = Texts.Clock(_calendar.ClockAt(peakStep));
        MetersByFinding = digest.MetersByFinding;
        Customers = digest.Customers;
        Solar = digest.Solar;
        Days = [.. digest.Completeness.Select((_, day) => _calendar[digest.First].Date.PlusDays(day).ToDateOnly())];
        Typical = DayCharts.Typical(_totalDays, _calendar.Grid);
        AgainstTemperature = DayCharts.AgainstTemperature(_meterDays) is { } dots
            ? dots with
            {
                YTitle = "kWh per meter and day",
            }
            : null;
        Completeness = new HeatMapData(
            "% of readings",
            [.. Days.Select(Texts.Day)],
            ["All meters", .. digest.LeastComplete.Select(meter => meter.MeterId)],
            [
                .. digest
                    .Completeness.Concat(digest.LeastComplete.SelectMany(meter => meter.Days))
                    .Select(share => ChartData.OrGap(100 * share)),
            ]
        )
        {
            Scale = HeatScale.Health,
            Low = 0,
            High = 100,
        };
    }

    public int Minutes => _calendar.Grid.Minutes;

    public IReadOnlyList<DateOnly> Days { get; }

    public double DailyKwh => (double)_total.Mean() * _calendar.StepsPerDay;

    public double PeakKw { get; }

    public string PeakTime { get; }

    public IReadOnlyDictionary<FindingKind, int> MetersByFinding { get; }

    public CustomerBook? Customers { get; }

    public IReadOnlyList<MonthOfSolar> Solar { get; }

    public XyData Typical { get; }

    public XyData? AgainstTemperature { get; }

    public bool HasTemperature { get; }

    public HeatMapData Completeness { get; }

    public ChartData Load(LoadView view) =>
        _loads.GetValueOrDefault(view)
        ?? (
            _loads[view] = view switch
            {
                LoadView.Intervals => ByInterval(),
                LoadView.PerMeter => ByDay("Mean meter", "kWh per meter and day", _meterDays),
                _ => ByDay("Total load", "kWh per day", _totalDays),
            }
        );

    private ChartData ByInterval()
    {
        int[] steps = [.. Enumerable.Range(_total.First, _total.Length)];
        return Chart(
            "Total load",
            DayCharts.UnitOf(_calendar.Grid),
            DayCharts.Times(steps, _calendar),
            ChartData.ValuesOf(_total, steps),
            ChartData.ValuesOf(_celsius, steps)
        );
    }

    private static ChartData ByDay(string name, string unit, IReadOnlyList<DayLoad> days) =>
        Chart(
            name,
            unit,
            [.. days.Select(day => ChartData.TimeOf(day.Day.AtMidnight()))],
            [.. days.Select(day => ChartData.OrGap(day.Kwh))],
            [.. days.Select(day => ChartData.OrGap(day.MeanCelsius))]
        ) with
        {
            IsDaily = true,
        };

    private static ChartData Chart(string name, string unit, long[] times, float?[] load, float?[] celsius)
    {
        ChartLine[] lines =
        [
            new(name, Look.BrandColour, Width: 1.8, load),
            new("Temperature", Look.ColourOf(1), Width: 1.2, celsius) { OnSecondAxis = true },
        ];
        return new ChartData(unit, times, celsius.Any(value => value is not null) ? lines : lines[..1]) { SecondUnit = "°C" };
    }
}
