using System.Numerics;
using LoadForecast.DemandResponse.Targeting;

namespace LoadForecast.Core.Tests.Targeting;

public class SelectionTests
{
    [Fact]
    public void The_knapsack_prefers_two_steady_customers_to_the_two_largest()
    {
        Offer[] offers = [Swinging("1", 5, 4, 1), Swinging("2", 4, 1, 2), Swinging("3", 3, 0.5, 3), Swinging("4", 3, 2, 4)];

        Offer[] best = Knapsack.Best(offers, size: 2, target: 6, slopes: 100);

        Assert.Equal(["2", "3"], best.Select(offer => offer.MeterId).Order());
        Assert.Equal(0.8145, Knapsack.ChanceIfIndependent(best, 6), 4);
        Assert.Equal(0.7666, Knapsack.ChanceIfIndependent(offers[..2], 6), 4);
        Assert.Equal((1, 0), (Knapsack.Chance(6, 0, 6), Knapsack.Chance(5, 0, 6)));
    }

    [Fact]
    public void The_sweep_finds_what_exhaustive_search_does()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            Offer[] offers =
            [
                .. Enumerable
                    .Range(1, 10)
                    .Select(id => Swinging($"{id}", 1 + (4 * random.NextDouble()), 2 * random.NextDouble(), id)),
            ];
            double target = 0.8 * offers.Select(offer => offer.Mean).OrderDescending().Take(4).Sum();

            Assert.Equal(
                Subsets(offers).Where(set => set.Length == 4).Max(set => Knapsack.ChanceIfIndependent(set, target)),
                Knapsack.ChanceIfIndependent(Knapsack.Best(offers, 4, target, slopes: 100), target),
                1e-6
            );
        }
    }

    [Theory]
    [InlineData(0, 0.977, true)]
    [InlineData(0.1, 0.728, false)]
    public void Whole_days_carry_the_correlation_that_independence_misses(double correlation, double chance, bool isReached)
    {
        float[] shared = Swinging("", 0, 0.5 * Math.Sqrt(correlation), pattern: 101).Kw;
        Offer[] offers =
        [
            .. Enumerable
                .Range(1, 100)
                .Select(id => new Offer($"{id}", Offer.Sum(shared, [Swinging("", 1, 0.5 * Math.Sqrt(1 - correlation), id)]))),
        ];

        var total = new Offer("all", Offer.Sum(new float[shared.Length], offers));

        Assert.Equal(0.977, Knapsack.ChanceIfIndependent(offers, 90), 3);
        Assert.Equal(chance, Knapsack.Chance(total.Mean, total.Variance, 90), 3);
        Assert.Equal(isReached, new Selector(offers, 0.9).Select(90).Target!.IsReached);
    }

    [Fact]
    public void The_search_needs_no_more_customers_than_exhaustive_search_finds()
    {
        const int Days = 29;
        var random = new Random(2);
        List<int> extra = [];
        for (int trial = 0; trial < 200; trial++)
        {
            double[] weather = [.. Enumerable.Range(0, Days).Select(_ => random.NextNormal())];
            Offer Customer(int id)
            {
                (double mean, double link, double noise) = (
                    1 + (4 * random.NextDouble()),
                    (1.5 * random.NextDouble()) - 0.5,
                    random.NextDouble()
                );
                return new Offer(
                    $"{id}",
                    [.. weather.Select(day => (float)Math.Max(mean + (link * day) + (noise * random.NextNormal()), 0))]
                );
            }

            Offer[] offers = [.. Enumerable.Range(0, 10).Select(Customer)];
            double target = (0.2 + (0.4 * random.NextDouble())) * offers.Sum(offer => offer.Mean);

            // With 90% confidence, two days in 29 may fall short.
            bool Reaches(IEnumerable<Offer> set) =>
                Enumerable.Range(0, Days).Count(day => set.Sum(offer => offer.Kw[day]) < target) <= 2;
            var search = new SetSearch([], offers, Days, 0.9);
            int size = search.Curve.ToList().FindIndex(point => point.FirmKw >= target);

            Assert.Equal(Reaches(offers), size >= 0);
            if (size >= 0)
            {
                Offer[] found = search.Shrunk(search.BestOf(size), target);
                Assert.True(Reaches(found));
                extra.Add(found.Length - Subsets(offers).OrderBy(set => set.Length).First(Reaches).Length);
            }
        }

        Assert.Equal([0], extra.Distinct());
    }

    // Among many who are alike, a search finds those who were lucky on its days. A falling load adds to the disappointment.
    [Theory]
    [InlineData(0)]
    [InlineData(0.002)]
    public void The_confidence_holds_on_days_that_the_selection_has_not_seen(double dailyFall)
    {
        const int Seen = 42,
            Unseen = 21,
            Trials = 60;
        const double Target = 8;
        var random = new Random(3);
        int reached = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            float Kw(int day) => (float)((1 - (dailyFall * day)) * Math.Exp(0.5 * random.NextNormal()));
            Dictionary<string, float[]> kw = Enumerable
                .Range(0, 80)
                .ToDictionary(id => $"{id}", _ => Enumerable.Range(0, Seen + Unseen).Select(Kw).ToArray());

            Selection selection = new Selector([.. kw.Select(own => new Offer(own.Key, own.Value[..Seen]))], 0.9).Select(Target);

            reached += Enumerable.Range(Seen, Unseen).Count(day => selection.MeterIds.Sum(id => kw[id][day]) >= Target);
        }

        Assert.InRange((double)reached / Trials / Unseen, 0.9, 0.98);
    }

    // The first ten days promised 10 kW, and the next ten gave 8: a fifth less.
    [Fact]
    public void The_margin_is_what_an_earlier_selection_would_have_fallen_short_by() =>
        Assert.Equal(
            "1 customer could shed 6.40 kW with 90% confidence, after a safety margin of 20%. They would have reached the target of 6.00 kW on 20 of the 20 past programme days.",
            new Selector([new("a", [.. Enumerable.Repeat(10f, 10), .. Enumerable.Repeat(8f, 10)])], 0.9).Select(6).InWords()
        );

    [Fact]
    public void Two_who_make_up_for_each_other_beat_two_larger_who_swing_together()
    {
        Offer[] offers = [Swinging("a", 6, 4, 1), Swinging("b", 6, 4, 1), Swinging("c", 4, 3, 2), Swinging("d", 4, -3, 2)];

        Selection selection = new Selector(offers, 0.9).Select(8);

        Assert.Equal(["c", "d"], selection.MeterIds.Order());
        Assert.Equal([0, 2, 8, 10, 12], selection.Curve.Select(point => point.FirmKw));
    }

    [Fact]
    public void Pinned_customers_are_in_and_rejected_or_small_ones_out()
    {
        Offer[] offers =
        [
            new("rejected", [9, 9]),
            new("small", [8, 8], isEligible: false),
            new("large", [5, 5]),
            new("medium", [3, 3]),
            new("pinned", [1, 1], isEligible: false),
        ];
        var selector = new Selector(offers, 0.9, new HashSet<string> { "pinned" }, new HashSet<string> { "rejected" });

        Assert.Equal(["pinned", "large"], selector.Select(6).MeterIds);
        Assert.Equal(["pinned"], selector.Select(1).MeterIds);
        Assert.Equal(["pinned"], selector.Select(null).MeterIds);
        Assert.StartsWith(
            "The target of 10.0 kW is out of reach: all 3 customers could shed 9.00 kW",
            selector.Select(10).InWords()
        );
    }

    [Fact]
    public void One_short_day_in_a_year_is_not_rounded_away() =>
        Assert.EndsWith(
            "on 249 of the 250 past programme days.",
            new Selector([new("a", [0, .. Enumerable.Repeat(5f, 249)])], 0.9).Select(5).InWords()
        );

    [Fact]
    public void A_firm_level_falls_within_days_of_the_load()
    {
        float[] year = [.. Enumerable.Repeat(10f, 250)];

        Assert.Equal((10, 1), (FirmLevel.Of([.. year, 1, 1], 0.9), FirmLevel.Of([.. year, 1, 1, 1], 0.9)));
    }

    // Rows of a Hadamard matrix, so that different patterns are exactly uncorrelated.
    private static Offer Swinging(string id, double mean, double deviation, int pattern) =>
        new(
            id,
            [
                .. Enumerable
                    .Range(0, 128)
                    .Select(day =>
                        (float)(mean + (BitOperations.PopCount((uint)(day & pattern)) % 2 == 0 ? deviation : -deviation))
                    ),
            ]
        );

    private static IEnumerable<Offer[]> Subsets(Offer[] offers) =>
        Enumerable.Range(0, 1 << offers.Length).Select(bits => offers.Where((_, index) => (bits >> index & 1) == 1).ToArray());
}
