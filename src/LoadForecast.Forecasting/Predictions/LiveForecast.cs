using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>A meter's or a total's forecast as it was issued.</summary>
/// <param name="Baseline">What <c>week-mean</c> gave from the same readings.</param>
/// <param name="Direct">For a total, the same model fitted to that total itself. Else empty.</param>
public sealed record IssuedSeries(MeterForecast Forecast, Series Baseline, Series Direct = default)
{
    public string Id => Forecast.MeterId;
}

/// <summary>A fitted model's forecast from one origin. From the same readings and weather, it is what a backtest gives for that origin.</summary>
/// <param name="Totals">The portfolio's, then any segments'.</param>
public sealed record LiveForecast(
    AsOf View,
    IReadOnlyList<IssuedSeries> Totals,
    IReadOnlyList<IssuedSeries> Meters,
    IReadOnlyList<FallbackSummary> Fallbacks,
    WeatherUse Weather,
    CustomerCount Customers
)
{
    /// <param name="now">A span whose first lead is over by then is forecast from what was known at the spec's issue time.</param>
    /// <param name="state">As the forecast before this one left it. It is moved on.</param>
    public static LiveForecast Make(Forecaster forecaster, Dataset data, int start, Instant now, ForecastState state, Work work)
    {
        (ForecastSpec spec, LocalCalendar calendar) = (forecaster.Plan.Spec, data.Calendar);
        if (start < forecaster.Plan.Cutoff && calendar[start].DayStart != calendar[calendar.Grid.StepAt(now)].DayStart)
        {
            throw new InputException(
                $"The model has learnt from readings up to {calendar.ClockAt(forecaster.Plan.Cutoff):d MMM uuuu, HH:mm}, so it cannot forecast a time before that. Choose a later day."
            );
        }

        Origin origin = spec.OriginAt(start, calendar);
        bool isOver = now >= calendar.Grid.StartOf(spec.Leads(origin, calendar)[0].End);
        var view = AsOf.Issue(data, spec, origin, TargetWeather.Issued, isOver ? null : now);
        CustomerCount.RequireSome(data, view.Origin);
        ForecastsByLead forecasts = forecaster
            .Forecast(data, [view], state, work)
            .WithGeneration(spec.Channel, data, work.Part(1, 1));
        ForecastSet set = forecasts.From(0);
        Dictionary<string, Meter> meters = data.Customers.ToDictionary(meter => meter.Id);
        Dictionary<string, MeterForecast> baselines = WeekMeanBaseline
            .Of(data, forecaster.Plan, [view], set)
            .ToDictionary(meter => meter.MeterId);
        Meter[] modelled =
        [
            .. set.Meters.Where(meter => !meter.WithoutFallbacks().IsEmpty).Select(meter => meters[meter.MeterId]),
        ];
        return new LiveForecast(
            view,
            [
                .. set.Totals.Select(total => new IssuedSeries(
                    total.Sum,
                    Series.Sum(total.MeterIds.Select(id => baselines.GetValueOrDefault(id)?.InTotal() ?? default)),
                    total.Direct
                )),
            ],
            [.. set.Meters.Select(meter => new IssuedSeries(meter, baselines[meter.MeterId].Values))],
            FallbackSummary.Of(forecasts),
            WeatherUse.Of(view, modelled, modelled is [] ? [] : forecaster.Weather),
            CustomerCount.Of(data, view, set)
        );
    }
}
