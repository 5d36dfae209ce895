using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>The markets' "high X of Y": the mean of some earlier days of the same type, adjusted by the event day's other hours.</summary>
internal sealed class DayMatching(MatchingRules rules) : IBaselineRule
{
    public Baseline[] Estimate(Series load, EventDays days, IReadOnlyList<int> wanted)
    {
        var meter = new MatchedMeter(rules, load, days);
        return [.. wanted.Select(meter.Estimate)];
    }

    /// <param name="Hours">Its readings in the event's hours.</param>
    /// <param name="Mean">Of those.</param>
    /// <param name="WindowKwh">The sum of its readings in the adjustment window.</param>
    private sealed record Day(int Back, float[] Hours, double Mean, double WindowKwh)
    {
        public bool HasGap => double.IsNaN(Mean + WindowKwh);
    }

    private sealed class MatchedMeter(MatchingRules rules, Series load, EventDays days)
    {
        private readonly int[] _window = rules.Window(days);
        private readonly Dictionary<int, Day> _read = [];

        public Baseline Estimate(int back)
        {
            EventDay target = days[back];
            if (rules.PicksByTemperature && float.IsNaN(target.HighestCelsius))
            {
                return Baseline.None("There is no temperature for the event's day.");
            }

            DayQuota quota = rules.QuotaFor(target.Kind);
            Dictionary<int, DayUse> uses = [];
            List<Day> gathered = Gather(back, quota.Gathered, uses);
            if (rules.FillsWithEvents && gathered.Count < quota.Kept)
            {
                gathered.AddRange(HighestEventDays(uses).Take(quota.Kept - gathered.Count));
            }

            if (gathered.Count < quota.Fewest)
            {
                return Baseline.None(
                    $"It needs {Wording.Count(quota.Fewest, "like day")} among the {rules.LookBackDays} before, and has {gathered.Count}.",
                    Listed(uses)
                );
            }

            // The sort is stable, so ties go to the newer day.
            Day[] kept = [.. gathered.OrderBy(day => Distance(day, target)).Take(quota.Kept).OrderBy(day => day.Back)];
            Array.ForEach(kept, day => uses[day.Back] = DayUse.Used);
            double ownKwh = Read(back).WindowKwh;
            return double.IsNaN(ownKwh)
                ? Baseline.None("The event day's adjustment window has a gap, or lies in another event.", Listed(uses))
                : Adjusted(kept, quota.Weights, ownKwh, Listed(uses));
        }

        private List<Day> Gather(int back, int most, Dictionary<int, DayUse> uses)
        {
            List<Day> gathered = [];
            int oldest = Math.Min(back + rules.LookBackDays, days.Count - 1);
            for (int earlier = back + days.Stride; earlier <= oldest && gathered.Count < most; earlier++)
            {
                if (!rules.AreOfOneType(days[earlier].Kind, days[back].Kind))
                {
                    continue;
                }

                uses[earlier] = Obstacle(earlier) ?? DayUse.NotChosen;
                if (uses[earlier] == DayUse.NotChosen)
                {
                    gathered.Add(Read(earlier));
                }

                if (gathered.Count == most)
                {
                    DropLowUsage(gathered, uses);
                }
            }

            // The search may have ended with too few days to have been tested.
            DropLowUsage(gathered, uses);
            return gathered;
        }

        private DayUse? Obstacle(int back) =>
            days[back] switch
            {
                { HasClockChange: true } => DayUse.ClockChange,
                { HasEvent: true } => DayUse.Event,
                _ when Read(back).HasGap => DayUse.Gap,
                { HighestCelsius: float.NaN } when rules.PicksByTemperature => DayUse.NoTemperature,
                _ => null,
            };

        private void DropLowUsage(List<Day> gathered, Dictionary<int, DayUse> uses)
        {
            double least = gathered is [] ? 0 : rules.LowUsageShare * gathered.Average(day => day.Mean);
            foreach (Day low in gathered.FindAll(day => least > 0 && day.Mean < least))
            {
                gathered.Remove(low);
                uses[low.Back] = DayUse.LowUsage;
            }
        }

        private IEnumerable<Day> HighestEventDays(Dictionary<int, DayUse> uses) =>
            uses.Where(day => day.Value == DayUse.Event)
                .Select(day => Read(day.Key))
                .Where(day => !day.HasGap)
                .OrderByDescending(day => day.Mean)
                .ThenBy(day => day.Back);

        private double Distance(Day day, EventDay target) =>
            rules.PicksByTemperature ? Math.Abs(days[day.Back].HighestCelsius - target.HighestCelsius) : -day.Mean;

        private Baseline Adjusted(Day[] kept, double[] weights, double ownKwh, ConsideredDay[] considered)
        {
            weights = weights is [] ? [.. kept.Select(_ => 1.0)] : weights[..kept.Length];
            double whole = weights.Sum();
            double Mean(Func<Day, double> value) => kept.Select((day, index) => weights[index] * value(day)).Sum() / whole;

            double usualKwh = Mean(day => day.WindowKwh);
            double? added = null;
            double? ratio = null;
            if (_window.Length > 0 && rules.Adjusts == AdjustmentKind.Additive)
            {
                added = (ownKwh - usualKwh) / _window.Length;
            }
            else if (_window.Length > 0)
            {
                ratio = usualKwh == 0 ? 1 : Math.Clamp(ownKwh / usualKwh, rules.RatioCaps.Least, rules.RatioCaps.Most);
            }

            var sums = new float[days.Span.Length];
            foreach ((Day day, double weight) in kept.Zip(weights))
            {
                TensorPrimitives.MultiplyAdd(day.Hours, (float)weight, sums, sums);
            }

            return new Baseline(Array.ConvertAll(sums, sum => (float)((sum / whole * (ratio ?? 1)) + (added ?? 0))), considered)
            {
                AddedKwh = added,
                Ratio = ratio,
            };
        }

        private ConsideredDay[] Listed(Dictionary<int, DayUse> uses) =>
            [.. uses.OrderBy(day => day.Key).Select(day => new ConsideredDay(days[day.Key].Date.ToDateOnly(), day.Value))];

        private Day Read(int back)
        {
            if (!_read.TryGetValue(back, out Day? day))
            {
                float[] hours = days[back].ReadHours(load, days.Span.Length);
                double window = _window.Sum(offset => (double)days[back].ReadOutsideEvents(load, offset));
                _read[back] = day = new Day(back, hours, hours.Average(kwh => (double)kwh), window);
            }

            return day;
        }
    }
}
