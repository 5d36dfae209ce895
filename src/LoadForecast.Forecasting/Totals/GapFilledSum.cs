using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Totals;

/// <summary>
/// The sum of some meters' loads. A meter's gap would read as a drop, so it is filled from that meter's last known week.
/// No value depends on a later reading, which makes the series safe to cut anywhere.
/// </summary>
/// <param name="end">The step up to which gaps are filled.</param>
internal sealed class GapFilledSum(LocalCalendar calendar, int end)
{
    private readonly SeriesSum _read = new();
    private readonly SeriesSum _filled = new();

    public void Add(Meter meter)
    {
        _read.Add(meter.Load);
        Array.ForEach(Fillings(meter.Load), filling => _filled.Add(filling));
    }

    public void Remove(Meter meter)
    {
        _read.Remove(meter.Load);
        Array.ForEach(Fillings(meter.Load), _filled.Remove);
    }

    public PanelSum Sum(float size) => new(_read.Total(), _filled.Total(), size);

    private Series[] Fillings(Series load) =>
        [
            .. load.Gaps(end)
                .Select(gap =>
                    new Series(gap.First, new float[gap.End - gap.First]).Map(
                        (step, _) => SameTime.InGap(load, calendar, step, gap.First)
                    )
                ),
        ];
}
