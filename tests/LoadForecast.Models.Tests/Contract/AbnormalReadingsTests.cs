using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using NodaTime;

namespace LoadForecast.Models.Tests.Contract;

public class AbnormalReadingsTests
{
    private const string Gbm = "gbm online=true eta=0.3 reconcile=true";

    private static readonly Dataset Homes = Synthetic.Homes(4, 50);
    private static readonly ForecastSpec Day = new(Horizon.Day);

    [Fact]
    public void Abnormal_days_are_scored_as_metered_and_move_neither_the_forecasts_nor_the_baseline()
    {
        var days = new DateInterval(Homes.LastDay.PlusDays(-3), Homes.LastDay.PlusDays(-2));
        Trial Run(Dataset data) => Trial.Quick(Gbm, Excluding(data, days), Day, testDays: 5);
        static ScoredSeries TotalOf(Trial trial) => trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan).Scored[0].Totals[0];

        (Trial usual, Trial blackout) = (Run(Homes), Run(Homes.Changed(days.Start, days.End, _ => 0)));

        Assert.Equal(Trial.Numbers(usual.Forecasts), Trial.Numbers(blackout.Forecasts));
        Assert.Equal(TotalOf(usual).Baseline.Measured(), TotalOf(blackout).Baseline.Measured());
        Assert.Equal(4 * 5 * 24, blackout.Scores.Points);
        Assert.Equal(
            new float[48],
            TotalOf(blackout).Actual.ValuesBetween(Homes.Calendar.StartOf(days.Start), Homes.Calendar.EndOf(days.End))
        );
        Assert.Contains("192 readings", blackout.Backtest.AbnormalWarning);
    }

    [Theory]
    [InlineData(Gbm)]
    [InlineData("week-mean")]
    public void An_abnormal_fortnight_up_to_the_origin_leaves_a_forecast_of_ordinary_load_and_nobody_silent(string model)
    {
        var days = new DateInterval(Homes.LastDay.PlusDays(-14), Homes.LastDay);
        Dataset data = Excluding(Homes.Changed(days.Start, days.End, _ => 0), days);

        Trial trial = Trial.Quick(model, data, Day, testDays: 1);

        float lastOrdinaryWeek = Series.Sum(data.Meters.Select(meter => meter.Load.From(meter.Load.End - (7 * 24)))).Mean();
        Assert.InRange(trial.Forecasts.Totals[0].Sum.Values.Mean() / lastOrdinaryWeek, 0.9, 1.1);
        Assert.All(trial.Forecasts.Meters.SelectMany(meter => meter.Fallbacks), span =>
            Assert.Equal(FallbackReason.Abnormal, span.Reason)
        );
        Assert.Equal((Homes.End, 4 * 24), (data.ReportedBy(Homes.End), trial.Scores.Points));
    }

    [Fact]
    public void An_error_code_or_a_wrong_unit_in_an_abnormal_period_is_not_scored()
    {
        var days = new DateInterval(Homes.LastDay.PlusDays(-1), Homes.LastDay);

        Dataset data = Excluding(Homes.Changed(days.End, days.End, _ => 99999, meters: 1), days);

        Assert.Equal((4 * 48) - 24, Trial.Quick("week-mean", data, Day).Scores.Points);
        Assert.Equal(24, Assert.Single(IncidentTally.Of(data.Meters, data.Calendar)).Readings);
    }

    [Fact]
    public void A_site_that_shuts_down_for_an_event_does_not_get_those_hours_back_when_they_prove_real()
    {
        int start = Homes.End - 55;
        Meter site = Homes.Meters[0].Changed((step, kwh) => step >= start && step < start + 4 ? 0 : kwh + 5);
        site = Homes.WithMeters([site, .. Homes.Meters.Skip(1)]).Screened().Meters[0];
        Assert.Equal(0, site.InHindsight().Load[start]);
        Assert.NotNull(Assert.Single(site.Holds).ReleasedAt);

        Meter called = site.WithAbnormal([new StepRange(start, start + 3)]);

        Assert.Equal([float.NaN, float.NaN, float.NaN, 0], called.InHindsight().Load.ValuesBetween(start, start + 4));
        Assert.Equal(new float[3], Assert.Single(called.Abnormal()).Values.ToArray());
    }

    private static Dataset Excluding(Dataset data, DateInterval days) =>
        data.Screened(new([StepRange.Of(days, data.Calendar)], []));
}
