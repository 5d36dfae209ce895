using System.Text.Json.Serialization;
using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>How well a method's baselines matched the load on days without events. The kWh are means per interval.</summary>
public sealed record PlaceboScore(int Days, double RmseKwh, double ExcessKwh, double LoadKwh)
{
    /// <summary>RRMSE: the root mean squared error over the mean load. Null without load.</summary>
    [JsonIgnore]
    public double? Error => LoadKwh > 0 ? RmseKwh / LoadKwh : null;

    /// <summary>Positive if the baselines were too high, which would overstate a reduction.</summary>
    [JsonIgnore]
    public double? Bias => LoadKwh > 0 ? ExcessKwh / LoadKwh : null;

    /// <summary>Of several customers or events, each counting by its load.</summary>
    public static PlaceboScore? Together(IEnumerable<PlaceboScore?> scores) =>
        scores.OfType<PlaceboScore>().ToArray() is [_, ..] all
            ? new PlaceboScore(
                all.Max(score => score.Days),
                all.Sum(score => score.RmseKwh),
                all.Sum(score => score.ExcessKwh),
                all.Sum(score => score.LoadKwh)
            )
            : null;
}

/// <summary>A method's baselines for days on which nothing happened, so that any reduction it finds is its own error.</summary>
/// <param name="Score">Null if no day could be tested.</param>
/// <param name="ErrorsKwh">Baseline less actual over the event's hours, for each day. NaN for one that could not be tested.</param>
public sealed record Placebo(PlaceboScore? Score, double[] ErrorsKwh)
{
    /// <param name="baselines">One for each of <paramref name="tested"/>.</param>
    public static Placebo Of(Series load, EventDays days, IReadOnlyList<int> tested, IReadOnlyList<Baseline> baselines)
    {
        RunningMean squared = default;
        RunningMean excess = default;
        RunningMean size = default;
        var errors = new double[tested.Count];
        for (int day = 0; day < errors.Length; day++)
        {
            float[] actual = days[tested[day]].ReadHours(load, days.Span.Length);
            if (baselines[day].Problem is not null || actual.Any(float.IsNaN))
            {
                errors[day] = double.NaN;
                continue;
            }

            foreach ((double baseline, double kwh) in baselines[day].Kwh.Zip(actual))
            {
                errors[day] += baseline - kwh;
                squared.Add((baseline - kwh) * (baseline - kwh));
                excess.Add(baseline - kwh);
                size.Add(Math.Abs(kwh));
            }
        }

        int count = size.Count / days.Span.Length;
        return new Placebo(
            count > 0 ? new PlaceboScore(count, Math.Sqrt(squared.Value), excess.Value, size.Value) : null,
            errors
        );
    }
}
