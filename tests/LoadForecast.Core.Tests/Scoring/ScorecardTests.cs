using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Core.Tests.Scoring;

/// <summary>Cases worked by hand. The first day is history, and the first four hours of the second are scored.</summary>
public class ScorecardTests
{
    private const double Gap = double.NaN;

    [Fact]
    public void Point_scores_of_one_meter()
    {
        // Errors are 1, 0 and -2, and week-mean's (always 1) are 1, -1 and -3.
        Scores scores = Score(("a", [0, 2, Gap, 4], [1, 2, 50, 2])).Meters;

        Assert.Equal((3, 1), (scores.Points, scores.ZeroActuals));
        double rmse = Math.Sqrt(5.0 / 3);
        Reference.AssertClose(
            [rmse, 1, 100 * rmse / 4, 100 * rmse / 2, 25, 50, -100.0 / 6, 100 * (1 - Math.Sqrt(5.0 / 11)), 50, 120],
            new[]
            {
                scores.Rmse,
                scores.Mae,
                scores.Nrmse,
                scores.Rrmse,
                scores.Mape,
                scores.Wape,
                scores.Bias,
                scores.Skill,
                scores.PeakSizeError,
                scores.PeakTimeError,
            }.Select(score => score!.Value),
            1e-9
        );
    }

    [Fact]
    public void Rmse_is_a_mean_over_meters_and_a_missing_reading_leaves_the_total_at_its_own_forecast()
    {
        Scorecard card = Score(("a", [2, 2, 2, 2], [3, 3, 3, 3]), ("b", [5, Gap, Gap, Gap], [2, 2, 2, 2]));

        Assert.Equal((2, 1, 3), (card.Meters.Rmse, card.ByMeter["a"].Rmse, card.ByMeter["b"].Rmse));
        Assert.Equal((2 + 1 + 1 + 1) / 4.0, card.Totals[0].SumOfForecasts.Mae);

        // The direct forecast is 10 throughout. Where b has no reading, b's forecast of 2 comes off it.
        Assert.Equal((3 + 6 + 6 + 6) / 4.0, card.Totals[0].ForecastOfSum!.Mae);
    }

    [Fact]
    public void A_percentage_of_nothing_is_undefined()
    {
        Scores scores = Score(("a", [0, 0, 0, 0], [1, 1, 1, 1])).Meters;

        Assert.All(
            [scores.Mape, scores.Wape, scores.Bias, scores.Nrmse, scores.Rrmse, scores.PeakSizeError, scores.Pinball],
            score => Assert.Null(score)
        );
        Assert.Equal(("undefined", "1.000"), (ScoreKind.Mape.Format(scores), ScoreKind.Rmse.Format(scores)));
    }

    private static Scorecard Score(params (string Id, double[] Actual, float[] Forecast)[] meters)
    {
        Dataset data = Synthetic.Hourly(
            28,
            [.. meters.Select(meter => (meter.Id, (Func<int, double>)(hour => hour < 24 ? 1 : meter.Actual[hour - 24])))]
        );
        int start = data.First + 24;
        MeterForecast[] own = [.. meters.Select(meter => new MeterForecast(meter.Id, new Series(start, meter.Forecast), [], []))];
        var sum = new MeterForecast(Meter.TotalId, Series.Sum(own.Select(meter => meter.Values)), [], []);
        var forecasts = new ForecastSet(
            [new Origin(start, start + 4, start)],
            own,
            [new TotalForecast(sum, new Series(start, [10, 10, 10, 10]), [.. meters.Select(meter => meter.Id)])]
        );
        var plan = new TrainingPlan(
            "week-mean",
            new Dictionary<string, string>(),
            new ForecastSpec(Horizon.Day),
            Seed: 0,
            data.Calendar.Grid,
            start,
            new Grouping(GroupingKind.All, [new MeterGroup("all", [.. data.Meters.Select(meter => meter.Id)])]),
            new Dictionary<string, FallbackReason>(),
            new Dictionary<string, float>(),
            new Fallback(new float[24]),
            [],
            new HoldoutPeriod(start, start)
        );
        return Scorecard.Of(data, new ForecastsByLead([AsOf.Training(data, start)], [forecasts]), plan);
    }
}
