using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using NodaTime;
using static LoadForecast.Core.Tests.Baselines.Events;

namespace LoadForecast.Core.Tests.Baselines;

public class EventStudyTests
{
    private const int EventDay = 149;

    private static readonly Dataset Offices = new SamplePortfolio(0, 12, Synthetic.Monday.PlusDays(159), 160)
    {
        IntervalMinutes = 60,
    }.Generate();

    [Fact]
    public void A_planted_reduction_is_recovered_by_a_recommended_model_that_beats_the_presets()
    {
        EventSpan span = On(Offices, EventDay);
        Dataset data = Changed(Offices, (step, kwh) => span.Overlaps(step, step + 1) ? 0.8f * kwh : kwh);

        StudiedEvent studied = Study(data, BaselineMethod.Recommended, EventDay);

        Reduction found = studied.By("model").Reduction!;
        Assert.Equal("model", Recommendation.Among(studied.Totals, mostBias: 0.02));
        Assert.Equal(0.2, found.Share!.Value, 0.03);
        Assert.True(found.IsClear);
        Assert.False(Study(Offices, "model", EventDay).By("model").Reduction!.IsClear);
    }

    [Theory]
    [InlineData("model", "", 0)]
    [InlineData("model", "gap_hours=2", 2)]
    [InlineData("pjm-4-of-5", "", 1)]
    [InlineData("caiso-10-in-10", "", 1)]
    public void A_baseline_reads_up_to_its_cut_off_and_no_further(string method, string settings, int hoursBefore)
    {
        int cutoff = On(Offices, EventDay).First - hoursBefore;
        float[] From(int first) =>
            Measure(Changed(Offices, (step, kwh) => step < first ? kwh : 1.1f * kwh), method, EventDay, settings).Baseline.Kwh;

        Assert.Equal(From(int.MaxValue), From(cutoff));
        Assert.NotEqual(From(int.MaxValue), From(cutoff - 1));
    }

    [Theory]
    [InlineData("model")]
    [InlineData("caiso-10-in-10")]
    public void A_placebo_day_of_a_long_event_is_not_estimated_from_its_own_hours(string method)
    {
        // Thirty hours from a Friday. The placebo day is the Wednesday, and Tuesday's thirty hours reach into it.
        int start = On(Offices, EventDay + 2).First;
        var days = new EventDays(Offices.Calendar, new EventSpan(start, start + 30), [], default, Offices.FirstDay);
        IBaselineRule rule = BaselineSettings.Default.RuleOf(BaselineMethod.Named(method), new MeanLoad(days));
        Meter changed = Offices.Meters[0].Changed((step, kwh) => step < start - 48 ? kwh : 2 * kwh);

        float[] kwh = rule.Estimate(Offices.Meters[0].Load, days, [2])[0].Kwh;

        Assert.Equal(30, kwh.Length);
        Assert.Equal(kwh, rule.Estimate(changed.Load, days, [2])[0].Kwh);
    }

    [Fact]
    public void The_model_learns_nothing_from_earlier_events()
    {
        EventSpan earlier = On(Offices, EventDay - 1);
        Dataset data = Changed(Offices, (step, kwh) => earlier.Overlaps(step, step + 1) ? 0 : kwh);

        Assert.Equal(
            Measure(Offices, "model", EventDay, otherEvents: [EventDay - 1]).Baseline.Kwh,
            Measure(data, "model", EventDay, otherEvents: [EventDay - 1]).Baseline.Kwh
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(-2)]
    public void The_model_gives_a_constant_meter_its_constant(double kwh) =>
        Assert.All(Measure(Load(40, (_, _) => kwh), "model", day: 39).Baseline.Kwh, baseline =>
            Assert.Equal(kwh, baseline, 0.001)
        );

    [Fact]
    public void The_placebo_test_scores_the_like_days_before_the_event()
    {
        // Working days alternate between 9 and 11, so the day before always misses by 2.
        Dataset data = Load(29, (day, _) => ((day / 7 * 5) + (day % 7)) % 2 == 0 ? 9 : 11);

        MeterOutcome outcome = Measure(data, "caiso-10-in-10", day: 28, "caiso-10-in-10.days=1 adjustment=none placebo_days=10");

        Assert.Equal((10, 0.2, 0), (outcome.Placebo!.Days, outcome.Placebo.Error, outcome.Placebo.Bias));

        // Each day errs by 4 kWh, and tables give Student's t for ten degrees of freedom as 1.812.
        Assert.Equal(4 * 1.812, outcome.Reduction!.MarginKwh!.Value, 0.005);
    }

    [Fact]
    public void Errors_that_go_together_add_up_and_opposite_ones_cancel()
    {
        static Reduction With(int sign) => new(10, 8, [.. Enumerable.Range(0, 10).Select(day => day % 2 == 0 ? sign : -sign)]);

        Assert.Equal(2 * With(1).MarginKwh, Reduction.Sum([With(1), With(1)])!.MarginKwh);
        Assert.Equal(0, Reduction.Sum([With(1), With(-1)])!.MarginKwh);
        Assert.Null(Reduction.Sum([With(1), new Reduction(10, 8, [])])!.MarginKwh);
    }

    [Fact]
    public void About_nine_intervals_in_ten_hold_zero_when_nothing_happened()
    {
        Reduction[] found =
        [
            .. Enumerable
                .Range(120, 40)
                .SelectMany(day => Study(Offices, "caiso-10-in-10", day).Meters)
                .Select(outcome => outcome.Reduction)
                .OfType<Reduction>(),
        ];

        Assert.InRange(found.Average(reduction => reduction.IsClear ? 0 : 1), 0.85, 0.95);
    }

    [Fact]
    public void A_control_group_is_the_mean_of_the_rest_and_says_which_checks_it_fails()
    {
        static double Called(int hour) => hour / 24 == 35 && hour % 24 is 14 or 15 ? 5 : 6;
        Dataset data = Synthetic.Hourly(24 * 36, ("called", Called), ("x", _ => 2), ("y", _ => 4));

        MethodOutcome plain = Study(data, "control-group", day: 35, called: ["called"]).Totals[0];
        MethodOutcome scaled = Study(
            data,
            "control-group",
            day: 35,
            "scale=history fewest_controls=2",
            called: ["called"]
        ).Totals[0];

        Assert.Equal([3, 3], plain.BaselineKwh);
        Assert.Collection(
            plain.Doubts,
            doubt => Assert.Contains("has 2 meters, and a valid one has 150", doubt),
            doubt => Assert.Contains("2.00 times", doubt),
            doubt => Assert.Contains("82%", doubt)
        );
        Assert.Equal(2, scaled.Reduction!.Kwh);
        Assert.Empty(scaled.Doubts);
    }

    [Fact]
    public void A_method_is_not_recommended_if_it_is_biased_or_measures_few()
    {
        static MethodOutcome Method(string id, int meters, double error, double bias) =>
            new(id, 1, meters, [], [], null, new(40, error, bias, 1), []);

        Assert.Equal(
            "fair",
            Recommendation.Among(
                [
                    Method("biased", 10, 0.1, 0.05),
                    Method("picky", 5, 0.1, 0),
                    Method("noisy", 10, 0.3, 0),
                    Method("fair", 10, 0.2, -0.01),
                ],
                0.02
            )
        );
    }

    [Theory]
    [InlineData("2024-07-10T14:00/16:00", "2024-07-10T13:00:00Z", 2)]
    [InlineData("2024-01-10 23:00/02:00", "2024-01-10T23:00:00Z", 3)]
    [InlineData("2024-01-10T22:00/24:00", "2024-01-10T22:00:00Z", 2)]
    [InlineData("2024-01-10T06:00/00:00", "2024-01-10T06:00:00Z", 18)]
    [InlineData("2024-01-10T19:00/2024-01-11T17:00", "2024-01-10T19:00:00Z", 22)]
    [InlineData("2024-03-30T23:00/2024-03-31T04:00", "2024-03-30T23:00:00Z", 4)]
    public void An_event_is_read_on_the_local_clock(string text, string start, int hours)
    {
        var time = EventTime.Parse(text, TimeZones.Named("Europe/London"));

        Assert.Equal((start, Duration.FromHours(hours)), (time.Start.ToString(), time.End - time.Start));
    }

    [Theory]
    [InlineData("2024-01-10T19:00/17:00", 22)]
    [InlineData("2024-01-10T17:00/17:00", 24)]
    public void Hours_that_look_reversed_are_refused(string text, int hours) =>
        Assert.Contains(
            $"which is {hours} hours",
            Assert.Throws<InputException>(() => EventTime.Parse(text, DateTimeZone.Utc)).Message
        );

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1.959964, 0.975)]
    [InlineData(-1, 0.1586553)]
    public void The_normal_distribution_agrees_with_its_tables(double z, double chance) =>
        Assert.Equal(chance, Distributions.NormalBelow(z), 2e-7);

    private static Dataset Changed(Dataset data, Func<int, float, float> change) =>
        data.WithMeters(data.Meters.Select(meter => meter.Changed(change)));
}
