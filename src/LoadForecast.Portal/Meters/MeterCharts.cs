using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Meters;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Meters;

/// <summary>A meter's charts. Each is made once, so that zooming one does not draw the others again.</summary>
internal sealed class MeterCharts
{
    private readonly LocalCalendar _calendar;

    public MeterCharts(MeterView meter)
    {
        _calendar = meter.Calendar;
        Series load = meter.Stored.Cleaned.Load;
        int[] steps = [.. Enumerable.Range(load.First, load.Length)];
        Readings = new ChartData(
            DayCharts.UnitOf(_calendar.Grid),
            DayCharts.Times(steps, _calendar),
            [new ChartLine(meter.Figures.MeterId, Look.BrandColour, Width: 1.2, ChartData.ValuesOf(load, steps))]
        );
        Days = DayLoad.Of(load, meter.Celsius, _calendar);
        ByDayAndTime = DayCharts.ByDayAndTime(Days, _calendar.Grid);
        Typical = DayCharts.Typical(Days, _calendar.Grid);
        AgainstTemperature = DayCharts.AgainstTemperature(Days);
    }

    public IReadOnlyList<DayLoad> Days { get; }

    public ChartData Readings { get; }

    public HeatMapData ByDayAndTime { get; }

    public XyData Typical { get; }

    public XyData? AgainstTemperature { get; }

    public TimeWindow Around(int step) =>
        new(ChartData.TimeOf(_calendar.ClockAt(step).PlusDays(-2)), ChartData.TimeOf(_calendar.ClockAt(step).PlusDays(3)));
}
