using LoadForecast.Core.Customers;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Totals;

/// <summary>
/// The settled meters of a total, whose sum its own model learns and forecasts. That model would take a customer who joins or leaves
/// for a change in load. So it always sees the history of the same customers, and all others are added at their own forecasts.
/// </summary>
internal sealed class Panel
{
    private const int SettledDays = 28;

    private readonly Total _total;
    private readonly Dataset _data;
    private readonly int _cutoff;
    private readonly ISiteWeather? _weather;

    /// <param name="largest">The trained meters, each with its largest reading.</param>
    public Panel(Total total, Dataset data, int cutoff, IReadOnlyDictionary<string, float> largest)
    {
        (_total, _data, _cutoff) = (total, data, cutoff);
        int day = data.Calendar.StepsPerDay;
        (Meter Meter, Series Known)[] trained =
        [
            .. from meter in total.Meters
            let known = meter.Load.Before(cutoff)
            where largest.ContainsKey(meter.Id) && !known.IsEmpty
            select (meter, known),
        ];
        (int first, int end) = trained is []
            ? default
            : (trained.Min(each => each.Known.First), trained.Max(each => each.Known.End));
        Meters =
        [
            .. from each in trained
            where each.Known.First <= end - Math.Min(SettledDays * day, (end - first) / 2)
            where each.Known.End >= end - (Attendance.DaysUntilLeft * day)
            select each.Meter,
        ];
        _weather = Meters is [] ? null : MeanWeather.Of(Meters.Select(meter => (meter.Weather!, largest[meter.Id])), day);
    }

    public IReadOnlyList<Meter> Meters { get; }

    /// <summary>The sum as one meter. Its weather is that of its meters' locations, weighed by their size.</summary>
    public Meter AsMeter() => new(_total.Id, new GapFilledSum(_data, Meters).ToSeries()) { Weather = _weather };

    /// <summary>For each view, the meters that count in full throughout its span.</summary>
    public PanelView[] In(IReadOnlyList<AsOf> views)
    {
        var sum = new GapFilledSum(_data, Meters);
        int end = sum.ToSeries().Before(_cutoff).End;
        float Level(Series load) => load.Between(end - (SettledDays * _data.Calendar.StepsPerDay), end).MeanSize();
        float trainedLevel = Level(sum.ToSeries());
        Meter[] present = [.. Meters];
        PanelView Present()
        {
            Series load = sum.ToSeries();
            float share =
                present is [] ? 0
                : Level(load) / trainedLevel is > 0 and < float.PositiveInfinity and var part ? part
                : 1;
            return new PanelView(
                new Meter(_total.Id, load.Map((_, kwh) => kwh / share)) { Weather = _weather },
                share,
                [.. _total.Meters.Select(meter => meter.Id).Except(present.Select(meter => meter.Id))]
            );
        }

        var panels = new PanelView[views.Count];
        foreach ((int i, AsOf view) in views.Index())
        {
            (LocalDate first, LocalDate last) = (view.Calendar[view.Origin.Start].Date, view.Calendar[view.Origin.End - 1].Date);
            Meter[] now =
            [
                .. Meters.Where(meter => meter.Supply.Covers(first, last) && Standing.Of(meter, view) == new Standing(1, null)),
            ];
            bool isSame = now.AsSpan().SequenceEqual(present, ReferenceEqualityComparer.Instance);
            if (!isSame)
            {
                sum.Add(now.ExceptBy(present.Select(meter => meter.Id), meter => meter.Id));
                sum.Remove(present.ExceptBy(now.Select(meter => meter.Id), meter => meter.Id));
                present = now;
            }

            panels[i] = isSame && i > 0 ? panels[i - 1] : Present();
        }

        return panels;
    }
}

/// <summary>A panel as one view has it.</summary>
/// <param name="Meter">The sum of those that are present, scaled up to the size of the sum that the model learnt from.</param>
/// <param name="Share">Their share of that size.</param>
/// <param name="Others">The total's other meters.</param>
internal sealed record PanelView(Meter Meter, float Share, IReadOnlyList<string> Others)
{
    /// <summary>The model's forecasts of the panel at one lead, turned into forecasts of the whole total.</summary>
    /// <param name="counted">What a meter adds to the total.</param>
    public static MeterForecast OfWhole(
        MeterForecast ofPanel,
        IReadOnlyList<PanelView> panels,
        IReadOnlyList<Origin> origins,
        Func<string, Series> counted
    )
    {
        float[] kwh = ofPanel.Values.ValuesBetween(origins[0].Start, origins[^1].End);
        foreach ((Origin origin, PanelView panel) in origins.Zip(panels))
        {
            Series others = Series.Sum(panel.Others.Select(id => counted(id).Between(origin.Start, origin.End)));
            for (int step = origin.Start; step < origin.End; step++)
            {
                ref float whole = ref kwh[step - origins[0].Start];
                whole = (whole * panel.Share) + (float.IsNaN(others[step]) ? 0 : others[step]);
            }
        }

        return ofPanel with
        {
            Values = new Series(origins[0].Start, kwh),
        };
    }
}
