using LoadForecast.Core.Market;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Costs;
using NodaTime;

namespace LoadForecast.Core.Tests.Scoring;

public class CostTests
{
    private static readonly LocalCalendar Calendar = new(new TimeGrid(60), DateTimeZone.Utc);
    private static readonly int First = Calendar.StartOf(Synthetic.Monday);
    private static readonly Prices NoPrices = new(Calendar.Grid, default, default, default);

    // Worked by hand, with e the actual less the nominated energy in MWh:
    //   hour  e     day-ahead  short  long   cost
    //   0     +2    50         80     30     2 x (80 - 50)        =  60
    //   1     -1    50         80     30     1 x (50 - 30)        =  20
    //   2     +0.5  -20        10     -60    0.5 x (10 - -20)     =  15
    //   3     -3    -20        10     -60    3 x (-20 - -60)      = 120
    //   4     +1    40         -15    -15    1 x (-15 - 40)       = -55
    //   5     -2    -10        25     25     2 x (-10 - 25)       = -70
    // That is 90 on 60 MWh. The rival is 1 MWh short in each hour, which costs 30 + 30 + 30 + 30 - 55 + 35 = 100.
    [Fact]
    public void Costs_match_a_case_worked_by_hand_with_negative_prices()
    {
        var prices = new Prices(
            Calendar.Grid,
            Row(50, 50, -20, -20, 40, -10),
            Row(80, 80, 10, 10, -15, 25),
            Row(30, 30, -60, -60, -15, 25)
        );
        Contest contest = Contest.Of(
            Calendar,
            [Hours(6, _ => 10_000)],
            [
                new("own", ContenderKind.Own, Row(8_000, 11_000, 9_500, 13_000, 9_000, 12_000)),
                new("vendor", ContenderKind.Rival, Hours(6, _ => 9_000)),
            ],
            prices
        );

        Placing own = contest.Placings[0];
        Assert.Equal((90, 1.5, 100, 10), (own.Cost, own.CostPerMwh, contest.Rival!.Cost, own.SavingAgainst(contest.Rival)));
        Assert.Equal(100 * 9.5 / 60, own.Wape!.Value, 1e-9);
        Assert.Equal(100 * 2.5 / 60, own.Bias!.Value, 1e-9);
    }

    [Fact]
    public void All_are_scored_on_the_intervals_that_every_rival_has_and_priced_where_all_three_prices_are()
    {
        var prices = new Prices(Calendar.Grid, Row(0, 0, 0), Row(100, float.NaN, 100), Row(0, 0, 0));
        Contest contest = Contest.Of(
            Calendar,
            [Row(1000, 1000, 1000)],
            [
                new("own", ContenderKind.Own, Row(900, 900, 0)),
                new("partial", ContenderKind.Rival, Row(800, 800)),
                new("absent", ContenderKind.Rival, default(Series)),
            ],
            prices
        );

        Assert.Equal(
            [("own", 10, 10), ("partial", 20, 20)],
            contest.Placings.Select(each => (each.Name, Math.Round(each.Wape!.Value), Math.Round(each.Cost!.Value)))
        );
        Assert.Collection(
            contest.Caveats(),
            line => Assert.Contains("2 of 3", line),
            line => Assert.Contains("absent is left out", line),
            line => Assert.Contains("1 of 2", line)
        );
    }

    [Theory]
    [InlineData(30, 10, "p75")]
    [InlineData(10, 90, "p10")]
    [InlineData(20, 20, "p50")]
    [InlineData(15, -15, null)]
    public void The_quantile_follows_the_prices_of_days_that_were_over_when_the_day_was_nominated(
        int whenShort,
        int whenLong,
        string? quantile
    )
    {
        // From the day on which the nomination is made, being short is ruinous.
        var prices = new Prices(
            Calendar.Grid,
            Hours(24 * 12, _ => 50),
            Hours(24 * 12, hour => hour < 24 * 9 ? 50 + whenShort : 9999),
            Hours(24 * 12, _ => 50 - whenLong)
        );

        Lean lean = Lean.For(Synthetic.Monday.PlusDays(10), prices, Calendar)!;

        Assert.Equal(quantile, lean.Quantile is { } level ? QuantileLevels.Names[level] : null);
        Assert.Null(Lean.For(Synthetic.Monday.PlusDays(7), prices, Calendar));
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(50, null)]
    public void A_blend_is_offered_only_where_it_wins_by_more_than_chance(double rivalsError, double? share)
    {
        var random = new Random(1);
        Series Noisy(double size) => Hours(24 * 40, _ => 1000 + (size * 100 * (random.NextDouble() - 0.5)));

        Assert.Equal(share, BlendOffer.Of("vendor", Noisy(rivalsError), Noisy(1), Hours(24 * 40, _ => 1000), Calendar)?.Share);
    }

    [Fact]
    public void A_rival_counts_with_its_newest_issue_by_a_time_and_no_issue_is_later_than_its_arrival()
    {
        Instant gate = Calendar.Grid.StartOf(First - 14);
        ExternalIssue Issue(int minutes, params float[] kwh) =>
            new(gate + Duration.FromMinutes(minutes), Calendar.Grid, Row(kwh));
        var rival = new ExternalForecast("vendor", [Issue(0, 2), Issue(-60, 1, 1), Issue(1, 9, 9)]);

        Assert.Equal([2, 1], rival.KnownAt(gate, Calendar.Grid, new StepRange(First, First + 2)).Values.ToArray());
        Assert.Equal(gate, Assert.Single(Issue(600, 1).ReceivedAt(gate)).IssuedAt);
        Assert.Equal(
            [null, Calendar.Grid.StartOf(First + 1)],
            new ExternalIssue(null, Calendar.Grid, Row(1, 2))
                .ReceivedAt(Calendar.Grid.StartOf(First + 1))
                .Select(part => part.IssuedAt)
        );
    }

    [Fact]
    public void Energy_adds_up_and_prices_average_over_other_intervals()
    {
        (TimeGrid halves, Series kwh) = (new TimeGrid(30), new Series(2 * First, [1, 2, 3, 5, 7]));

        Assert.Equal([3, 8, float.NaN], kwh.EnergyOn(halves, Calendar.Grid).ValuesBetween(First, First + 3));
        Assert.Equal([1.5f, 4], kwh.MeanOn(halves, Calendar.Grid).ValuesBetween(First, First + 2));
        Assert.Equal([2, 2, 3, 3], Row(4, 6).EnergyOn(Calendar.Grid, halves).Values.ToArray());
        Assert.Null(Contest.Of(Calendar, [Row(1)], [new("own", ContenderKind.Own, Row(2))], NoPrices).Placings[0].Cost);
    }

    private static Series Row(params float[] values) => new(First, values);

    private static Series Hours(int count, Func<int, double> value) => Synthetic.Series(First, count, value);
}
