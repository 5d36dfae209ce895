using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Partitions;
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
public sealed record LiveForecast(AsOf View, LiveTotals Portfolio, IReadOnlyList<IssuedSeries> Meters)
{
    /// <summary>The portfolio's, then any segments'.</summary>
    public IReadOnlyList<IssuedSeries> Totals => Portfolio.Totals;

    /// <summary>Takes a portfolio that is in memory through all the <see cref="LiveStages"/>, as one partition.</summary>
    /// <param name="state">As the forecast before this one left it. It is moved on.</param>
    public static LiveForecast Make(Forecaster forecaster, Dataset data, int start, Instant now, ForecastState state, Work work)
    {
        var stages = new LiveStages(
            forecaster,
            data,
            LiveStages.Frame(forecaster, data, start, now, [LiveStages.Look(forecaster, data, start)])
        );
        (LiveDraft draft, LiveDraftSums sums) = stages.Draft(state, work.Part(0, 0.9));
        (IReadOnlyList<TotalDraft> totals, LiveBalance balance) = stages.Balance([sums], state, work.Part(0.9, 0.9));
        (IssuedSeries[] meters, LiveSums finished) = stages.Finish(draft, balance, state, work.Part(0.9, 1));
        return new LiveForecast(stages.View, stages.AddUp(totals, [finished], state), meters);
    }
}
