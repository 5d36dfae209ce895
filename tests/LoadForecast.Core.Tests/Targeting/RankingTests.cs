using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Tests.Baselines;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using NodaTime;

namespace LoadForecast.Core.Tests.Targeting;

public class RankingTests
{
    private const int Hours = 8 * 7 * 24;

    private static readonly ProgrammeRules Evening = new(new ClockWindow(17 * 60, 20 * 60));

    [Fact]
    public void Firm_load_above_the_base_outranks_size_and_a_high_mean()
    {
        Dataset data = Synthetic.Hourly(
            Hours,
            ("flat", _ => 100),
            ("steady", InWindow(_ => 10, otherwise: 2)),
            ("erratic", InWindow(day => day % 7 < 2 ? 2 : 32, otherwise: 2))
        );

        Ranking ranking = Rank(data, Evening with { ShedShare = 0.25 });

        Assert.Equal(
            [("steady", 10, 10, 2, 2), ("erratic", 20, 2, 4.5, 0), ("flat", 100, 100, 0, 0)],
            ranking.Candidates.Select(one => (one.MeterId, one.ExpectedKw, one.FirmKw, one.ExpectedShedKw, one.FirmShedKw))
        );
        Assert.Equal(
            (1, 0, 0),
            (ranking.Candidates[0].Consistency, ranking.Candidates[0].ForecastError, ranking.Candidates[0].BaselineError)
        );
        Assert.Equal(32.0 / 142, ranking.Candidates[1].PeakShare!.Value, 6);
        Assert.Equal(0.6, ranking.Candidates[1].Consistency);
        Assert.Equal("flat", Ranking.Ordered(ranking.Candidates, CandidateOrder.Expected)[0].MeterId);
        Assert.Contains(
            "If it shed 25% of the rest",
            Reasons.For(ranking.Candidates[0], Evening with { ShedShare = 0.25 }).ElementAt(1).Text
        );
    }

    [Fact]
    public void Half_hourly_energy_is_given_as_power()
    {
        Series load = Synthetic.Series(2 * Synthetic.Hourly(1, ("a", _ => 1)).First, 2 * Hours, step =>
            InWindow(_ => 3, 1)(step / 2)
        );

        Candidate candidate = Rank(new Dataset(new TimeGrid(30), DateTimeZone.Utc, [new Meter("a", load)]), Evening).Candidates[
            0
        ];

        Assert.Equal((6, 2, 2), (candidate.ExpectedKw, candidate.BaseKw, candidate.FirmShedKw));
    }

    [Fact]
    public void The_response_to_temperature_is_found_where_there_is_one()
    {
        Dataset plain = Synthetic.Hourly(
            Hours,
            ("heated", InWindow(day => 20 - (0.5 * (day % 11)), 1)),
            ("other", InWindow(day => 5 + (day % 2), 1))
        );
        var weather = new Weather(Synthetic.Series(plain.First, Hours, hour => hour / 24 % 11), default, default, default);

        IReadOnlyList<Candidate> candidates = Rank(plain.WithWeather(weather), Evening).Candidates;

        Assert.True(candidates[0].Temperature!.IsHeating);
        Assert.Equal(0.5, candidates[0].Temperature!.KwPerDegree, 6);
        Assert.Null(candidates[1].Temperature);
    }

    [Fact]
    public void Nothing_after_the_last_day_counts()
    {
        Dataset homes = Synthetic.Homes(count: 6, days: 60);
        LocalDate lastDay = Synthetic.Monday.PlusDays(45);
        int cutoff = homes.Calendar.EndOf(lastDay);
        IReadOnlyList<Candidate> With(Func<int, float, float> change) =>
            Ranking
                .Of(homes.WithMeters(homes.Meters.Select(meter => meter.Changed(change))), Evening, lastDay, [], new Work())
                .Candidates;

        Assert.Equal(With((_, kwh) => kwh), With((step, kwh) => step < cutoff ? kwh : 50));
        Assert.NotEqual(With((_, kwh) => kwh), With((step, kwh) => step < cutoff - 5 ? kwh : 50));
    }

    [Fact]
    public void Only_the_programmes_months_and_day_types_are_judged_and_no_event_day()
    {
        Dataset data = Synthetic.Hourly(Hours, ("a", _ => 1));

        IReadOnlyList<LocalDate> days = Ranking
            .Of(data, Evening with { Months = [2] }, data.LastDay, [Events.On(data, 28)], new Work())
            .Days;

        Assert.Equal(20, days.Count);
        Assert.DoesNotContain(Synthetic.Monday.PlusDays(28), days);
        Assert.All(days, day => Assert.Equal(2, day.Month));
        Assert.Equal(16, Rank(data, Evening with { Days = ProgrammeDays.Off }).Days.Count);
        Assert.Contains("other months stand in", Rank(data, Evening with { Months = [7] }).Note);
    }

    [Fact]
    public void Meters_that_are_small_new_or_silent_rank_last_and_say_why()
    {
        Dataset data = Synthetic.Hourly(
            Hours,
            ("fine", InWindow(_ => 5, 4)),
            ("small", InWindow(_ => 4, 0)),
            ("new", hour => hour < Hours - 96 ? double.NaN : hour % 24),
            ("silent", hour => hour > Hours / 2 ? double.NaN : hour % 24)
        );

        Ranking ranking = Rank(data, Evening with { MinimumKw = 4.5 });

        Assert.Equal(
            [
                null,
                "Its expected load is under the programme's minimum of 4.5 kW.",
                "It has readings on only 2 of the 40 days that were judged.",
                "Its readings stopped on 5 Feb 2024.",
            ],
            ranking.Candidates.Select(candidate => candidate.Obstacle)
        );
        Assert.Equal(["fine"], new Selector(ranking.Offers, 0.9).Select(100).MeterIds);
        Assert.Equal(0.5, ranking.PotentialKw);
    }

    [Fact]
    public void Only_customers_who_are_in_supply_for_the_coming_weeks_can_be_selected()
    {
        Dataset data = Synthetic.Hourly(Hours, ("a", InWindow(_ => 5, 4)));
        Meter Like(string id, string supply) => data.Meters[0].Stating(supply) with { Id = id };

        Ranking ranking = Rank(
            data.WithMeters([
                Like("gone", "supply_to=2024-03-03"),
                Like("going", "supply_to=2024-03-10"),
                Like("later", "supply_from=2024-04-01"),
                Like("stays", "supply_to=2024-12-31"),
            ]),
            Evening
        );

        Assert.Equal(
            [null, "Its supply ends on 10 Mar 2024.", "Its supply ended on 3 Mar 2024.", "Its supply starts only on 1 Apr 2024."],
            ranking.Candidates.Select(candidate => candidate.Obstacle)
        );
        Assert.Equal(["stays"], new Selector(ranking.Offers, 0.9).Select(100).MeterIds);
        Assert.Equal((0.5, 1), (ranking.PotentialKw, ranking.Candidates[0].PeakShare));
    }

    private static Func<int, double> InWindow(Func<int, double> byDay, double otherwise) =>
        hour => hour % 24 is >= 17 and < 20 ? byDay(hour / 24) : otherwise;

    private static Ranking Rank(Dataset data, ProgrammeRules rules) => Ranking.Of(data, rules, data.LastDay, [], new Work());
}
