using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;
using MudBlazor;

namespace LoadForecast.Portal.Reports;

public partial class StressScores
{
    private string WhyNone =>
        !Report.Winner.Report.HadWeather || Report.Ranked.All(entry => entry.Report.WeatherUsed is [])
            ? "No model used weather, so there is nothing to test."
        : Report.Run.TargetWeather != TargetWeather.Recorded
            ? "The models did not see the weather of their span, so the scores already include its errors."
        : "Models that use weather saw the records, which no forecaster has. To see what a wrong forecast would cost, clone this run and turn on Weather stress test in a model's options.";

    private ScoredEntry[] Tested => [.. Report.Ranked.Where(entry => entry.Report.Stress.Count > 0)];

    // Rounded, or the chart would blow a rise that means nothing up to its full height.
    private static double Rise(ScoredEntry entry, WeatherStress level) =>
        Math.Round(100 * ((level.Scores.Rmse / entry.Report.Stress[0].Scores.Rmse) - 1) ?? double.NaN, 1) + 0.0;

    private XyData Chart() =>
        new(
            "Typical error of the temperature, °C",
            "Rise in RMSE, %",
            [
                .. Tested.Select(entry => new XySeries(
                    entry.Name,
                    State.ColourOf(entry),
                    [.. entry.Report.Stress.Select(level => new XyPoint(level.Celsius, Rise(entry, level)))],
                    XyStyle.LineAndDots
                )),
            ]
        )
        {
            StartsAtZero = true,
        };
}
