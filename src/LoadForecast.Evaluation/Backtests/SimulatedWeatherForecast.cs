using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Backtests;

/// <summary>
/// The scores to expect with a weather forecast, where only records exist. The records after each issue time get errors that last
/// for hours and grow with the lead, as docs/weather.md sizes them.
/// </summary>
public sealed record SimulatedWeatherForecast(Scores Meters, Scores Total)
{
    private const double PersistenceHours = 14;

    /// <summary>Null unless the backtest knew the recorded weather of more than the next interval, and the model read it.</summary>
    public static SimulatedWeatherForecast? Of(Backtest backtest, Forecaster forecaster, Work work)
    {
        if (
            backtest.TargetWeather != TargetWeather.Recorded
            || backtest.Spec.Horizon == Horizon.Next
            || backtest.Spec.Horizon.IsLong
            || backtest.WeatherReadBy(forecaster).Count == 0
        )
        {
            return null;
        }

        Scorecard scores = backtest.Score(forecaster, backtest.Views.Select(view => Spoilt(view, forecaster.Plan.Seed)), work);
        return new SimulatedWeatherForecast(scores.Meters, scores.Totals[0].SumOfForecasts);
    }

    private static AsOf Spoilt(AsOf view, int seed)
    {
        int first = view.Calendar.Grid.StepAt(view.IssuedAt);
        int day = view.Calendar.StepsPerDay;
        var random = new Random(Seeds.For(seed, $"weather forecast {view.Origin.Start}"));
        double kept = Math.Exp(-24 / PersistenceHours / day);
        float[] Path()
        {
            var errors = new float[view.Origin.End + day + (day / 24) - first];
            double error = random.NextNormal();
            for (int i = 0; i < errors.Length; i++)
            {
                error = (kept * error) + (Math.Sqrt(1 - (kept * kept)) * random.NextNormal());
                errors[i] = (float)(error * ForecastError.ShareAfter((float)i / day));
            }

            return errors;
        }

        float[][] paths = [.. Weather.Measures.Select(_ => Path())];
        return view.WithErrors(first, (measure, step, value) => WithError(measure, value, paths[(int)measure][step - first]));
    }

    // Each factor is the error's standard deviation once a forecast has no skill left.
    private static float WithError(WeatherMeasure measure, float value, float error) =>
        measure.Possible(
            value
                + (
                    error
                    * measure switch
                    {
                        WeatherMeasure.Temperature => 5.4f,
                        WeatherMeasure.Humidity => 22,
                        WeatherMeasure.Wind => 2.6f,
                        WeatherMeasure.Sunshine => ForecastError.OfSunshine * value,
                        _ => 48,
                    }
                )
        );
}
