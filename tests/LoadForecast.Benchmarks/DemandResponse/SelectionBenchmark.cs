using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using NodaTime;

namespace LoadForecast.Benchmarks.DemandResponse;

/// <summary>Chooses a set for each month of a year from earlier readings alone, and counts the working days on which it reaches its target.</summary>
internal static class SelectionBenchmark
{
    private const int RandomOrders = 200;

    public static bool Run(Dataset data, int year, int? historyDays, double? confidence)
    {
        var rules = new ProgrammeRules(new ClockWindow(17 * 60, 20 * 60));
        rules = rules with { HistoryDays = historyDays ?? rules.HistoryDays, Confidence = confidence ?? rules.Confidence };
        Console.WriteLine("Customers, and days reached: the selection, by mean load, at random, and at random with hindsight");
        Trial[] Year(int[] startDays)
        {
            Trial[][] months =
            [
                .. from month in Enumerable.Range(1, 12)
                from day in startDays
                let first = new LocalDate(year, month, day)
                where first >= data.FirstDay.PlusMonths(2) && first <= data.LastDay
                select Month(data, rules, first),
            ];
            Trial[] whole = [.. months[0].Select((_, way) => Trial.Over(months.Select(month => month[way])))];
            Console.WriteLine($"{year}, {months.Length} starts, {whole[0].Days} days  {string.Join<Trial>("  ", whole)}");
            return whole;
        }

        // Twelve sets are few, so the months that start a week, two and three later are tried too.
        return new[] { Year([1]), Year([8, 15, 22]) }.All(whole =>
            whole[0].Reached >= (rules.Confidence - 0.05) * whole[0].Days && whole[0].Customers < whole[2].Customers
        );
    }

    private static Trial[] Month(Dataset data, ProgrammeRules rules, LocalDate first)
    {
        var ranking = Ranking.Of(data, rules, first.PlusDays(-1), [], new Work());
        double target = ranking.PotentialKw / 4;
        WindowDay[] days =
        [
            .. new DateInterval(first, first.PlusMonths(1).PlusDays(-1))
                .Select(date => WindowDay.On(date, rules.Window, data.Calendar))
                .Where(day => day.Date <= data.LastDay && rules.IsOfItsDayType(data.Calendar[day.DayStart].Kind)),
        ];

        // A customer with a missing reading delivers nothing that day.
        Dictionary<string, float[]> delivered = data.Meters.ToDictionary(
            meter => meter.Id,
            meter => days.Select(day => (float)rules.ShedShare * float.MaxNumber(day.FlexibleKw(meter.Load), 0)).ToArray()
        );
        Trial Try(IReadOnlyList<string> set) =>
            new(
                set.Count,
                Enumerable.Range(0, days.Length).Count(day => set.Sum(id => delivered[id][day]) >= target),
                days.Length
            );

        // The rivals take customers in their own order until they reach the target on the same past days, with no margin.
        Trial InOrder(IEnumerable<Offer> offers)
        {
            (List<string> set, var total) = ([], new float[ranking.Days.Count]);
            foreach (
                Offer offer in offers
                    .Where(offer => offer.IsEligible)
                    .TakeWhile(_ => FirmLevel.Of(total, rules.Confidence) < target)
            )
            {
                set.Add(offer.MeterId);
                total = Offer.Sum(total, [offer]);
            }

            return Try(set);
        }

        // This one sees the month itself, and stops as soon as it has enough for it.
        Trial WithHindsight(IEnumerable<Offer> offers)
        {
            string[] ids = [.. offers.Select(offer => offer.MeterId)];
            return Enumerable
                .Range(1, ids.Length)
                .Select(size => Try(ids[..size]))
                .First(trial => trial.Reached >= rules.Confidence * trial.Days || trial.Customers == ids.Length);
        }

        var random = new Random(first.Month);
        Trial AtRandom(Func<IEnumerable<Offer>, Trial> choose)
        {
            var all = Trial.Over(
                Enumerable.Range(0, RandomOrders).Select(_ => choose(ranking.Offers.OrderBy(_ => random.Next())))
            );
            return new Trial(all.Customers, all.Reached / RandomOrders, days.Length);
        }

        int cutoff = data.Calendar.StartOf(first);
        Dictionary<string, float> meanLoad = data.Meters.ToDictionary(
            meter => meter.Id,
            meter => meter.Load.Before(cutoff).Mean()
        );
        Trial[] trials =
        [
            Try(new Selector(ranking.Offers, rules.Confidence).Select(target).MeterIds),
            InOrder(ranking.Offers.OrderByDescending(offer => meanLoad[offer.MeterId])),
            AtRandom(InOrder),
            AtRandom(WithHindsight),
        ];
        Console.WriteLine($"{first:uuuu-MM-dd} {target, 6:N1} kW  {string.Join<Trial>("  ", trials)}");
        return trials;
    }

    private sealed record Trial(double Customers, double Reached, int Days)
    {
        public static Trial Over(IEnumerable<Trial> trials)
        {
            Trial[] all = [.. trials];
            return new Trial(
                all.Average(trial => trial.Customers),
                all.Sum(trial => trial.Reached),
                all.Sum(trial => trial.Days)
            );
        }

        public override string ToString() => $"{Customers, 5:N1} {Reached / Days, 6:0.0%}";
    }
}
