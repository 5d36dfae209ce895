using System.Collections.Concurrent;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>
/// Corrects a weather forecast by how those of the weeks before it fared at the same lead. Its far days are drawn towards the usual
/// weather, and any bias is taken out. Only records that were there when it was issued count.
/// </summary>
internal sealed class ForecastCorrection(LocationWeather location, TimeGrid grid)
{
    private const int MemoryDays = 42;
    private const int UsualDays = 21;
    private const int FewestDays = 7;

    // A mean error of under this many standard errors is taken for chance.
    private const double ChanceErrors = 2;

    // Of a departure from the usual weather, a tenth less comes true for each day beyond the trusted ones. That rule of thumb weighs
    // as much as two weeks of the provider's own record.
    private const int TrustedDays = 3,
        DaysOfRule = 14;

    private readonly ConcurrentDictionary<(WeatherIssue, WeatherMeasure), Series> _corrected = [];

    public Series Corrected(WeatherIssue issue, WeatherMeasure measure) =>
        _corrected.GetOrAdd((issue, measure), _ => Correct(issue, measure));

    private static float BiasOf(double[] errors, int leadDays)
    {
        if (errors.Length < FewestDays || errors.Average() is not (not 0 and var mean))
        {
            return 0;
        }

        // One spell of weather spoils several days' forecasts, and more of them at a long lead.
        double independent = errors.Length / (2 + (leadDays / 2.0));
        double variance = errors.Average(error => (error - mean) * (error - mean)) / independent;
        return (float)(mean * Math.Clamp(1 - (ChanceErrors * ChanceErrors * variance / (mean * mean)), 0, 1));
    }

    /// <summary>The share of a forecast departure from the usual weather that can be expected to come true.</summary>
    private static float TrustIn(IEnumerable<Past> past, int leadDays, int stepsPerDay)
    {
        Past[] known = [.. past.Where(then => float.IsFinite(then.Forecast + then.Usual + then.Recorded))];
        double spread = known.Sum(then => Math.Pow(then.Forecast - then.Usual, 2));
        double cameTrue = known.Sum(then => (double)(then.Forecast - then.Usual) * (then.Recorded - then.Usual));
        double days = (double)known.Length / stepsPerDay;
        double byRule = Math.Max(1 - (0.1 * (leadDays + 1 - TrustedDays)), 0.3);
        return (float)(
            spread > 0 ? double.Lerp(byRule, Math.Clamp(cameTrue / spread, 0, 1), days / (days + DaysOfRule)) : byRule
        );
    }

    private static float Drawn(float forecast, float usual, float trust) =>
        trust == 1 || float.IsNaN(usual) ? forecast : float.Lerp(usual, forecast, trust);

    private Series Correct(WeatherIssue issue, WeatherMeasure measure)
    {
        Series recorded = location.Recorded[measure].Before(location.RecordedUntil(measure, issue.IssuedAt));
        int day = grid.StepsPerDay;
        int issued = grid.StepAt(issue.IssuedAt);
        (int Back, Series Values, float[] Usual)[] earlier =
        [
            .. from days in Enumerable.Range(1, MemoryDays)
            let time = issue.IssuedAt - Duration.FromDays(days)
            let then = location.Issues.FirstOrDefault(other => other.IssuedAt <= time + Duration.FromHours(3))
            where then is not null && time - then.IssuedAt < Duration.FromHours(21)
            select (days * day, then.Values[measure], UsualBefore(issued - (days * day), recorded)),
        ];
        IEnumerable<Past> PastOf(int step) =>
            earlier.Select(then => new Past(then.Values[step - then.Back], then.Usual[step % day], recorded[step - then.Back]));
        int LeadDays(int step) => Math.Max(step - issued, 0) / day;

        float[] usual = UsualBefore(issued, recorded);
        Dictionary<int, float> trusts = issue
            .Values[measure]
            .Measured()
            .GroupBy(value => LeadDays(value.Step), value => value.Step)
            .Where(lead => lead.Key >= TrustedDays)
            .ToDictionary(lead => lead.Key, lead => TrustIn(lead.SelectMany(PastOf), lead.Key, day));
        return issue
            .Values[measure]
            .Map(
                (step, value) =>
                {
                    float trust = trusts.GetValueOrDefault(LeadDays(step), 1);
                    double[] errors =
                    [
                        .. PastOf(step)
                            .Select(then => (double)Drawn(then.Forecast, then.Usual, trust) - then.Recorded)
                            .Where(double.IsFinite),
                    ];
                    float corrected = Drawn(value, usual[step % day], trust) - BiasOf(errors, LeadDays(step));
                    return corrected == value ? value : measure.Possible(corrected);
                }
            );
    }

    // For each time of day. It is NaN where there are too few records.
    private float[] UsualBefore(int end, Series recorded)
    {
        var means = new RunningMean[grid.StepsPerDay];
        foreach ((int step, float value) in recorded.Between(end - (UsualDays * means.Length), end).Measured())
        {
            means[step % means.Length].Add(value);
        }

        return [.. means.Select(mean => mean.Count < FewestDays ? float.NaN : (float)mean.Value)];
    }

    /// <summary>An earlier issue's value at some lead, the usual weather when it was issued, and what came.</summary>
    private readonly record struct Past(float Forecast, float Usual, float Recorded);
}
