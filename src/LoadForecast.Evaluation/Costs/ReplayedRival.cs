using LoadForecast.Core.Market;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Evaluation.Costs;

/// <summary>A rival in a backtest. At each origin it counts with what it had issued by the models' issue time.</summary>
public static class ReplayedRival
{
    /// <param name="test">The steps that were scored.</param>
    /// <param name="lead">Counted from 0.</param>
    /// <param name="meterId">Null for the total.</param>
    public static Series Replayed(
        this ExternalForecast rival,
        ForecastSpec spec,
        LocalCalendar calendar,
        StepRange test,
        int lead = 0,
        string? meterId = null
    ) =>
        Series.Overlay(
            Enumerable
                .Range(test.First, test.End - test.First)
                .GroupBy(step => spec.StartOf(step, lead, calendar))
                .Select(origin =>
                    rival.KnownAt(
                        spec.IssuedAt(origin.Key, calendar),
                        calendar.Grid,
                        new StepRange(origin.First(), origin.Last() + 1),
                        meterId
                    )
                )
        );

    /// <summary>A measured total leaves out the meters without a reading, so the rival's is cut by the model's forecast for those.</summary>
    public static Series Less(this Series total, Series unmeasured) =>
        total.Map((step, kwh) => float.IsNaN(unmeasured[step]) ? kwh : kwh - unmeasured[step]);
}
