using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>One customer in one event, by one method.</summary>
/// <param name="Reduction">Null if there is no baseline, or a reading of the event is missing.</param>
public sealed record MeterOutcome(
    string MeterId,
    string Method,
    Baseline Baseline,
    float[] ActualKwh,
    Reduction? Reduction,
    PlaceboScore? Placebo
)
{
    /// <summary>Why there is no reduction, if there is none.</summary>
    [JsonIgnore]
    public string? Problem => Reduction is null ? Baseline.Problem ?? "Readings are missing during the event." : null;
}

/// <summary>All customers in one event, by one method.</summary>
/// <param name="Meters">How many have a reduction. The other figures are of those.</param>
/// <param name="Doubts">The method's own checks that failed, or why it measured nobody.</param>
public sealed record MethodOutcome(
    string Method,
    int Version,
    int Meters,
    float[] BaselineKwh,
    float[] ActualKwh,
    Reduction? Reduction,
    PlaceboScore? Placebo,
    IReadOnlyList<string> Doubts
);

/// <summary>Measures an event by several methods, and tests each on the like days before it. Customers are added one at a time.</summary>
public sealed class EventStudy
{
    private readonly EventDays _days;
    private readonly BaselineSettings _settings;
    private readonly int[] _placeboDays;
    private readonly MeanLoad _called;
    private readonly Tally[] _tallies;

    /// <param name="controls">All the meters that were not called.</param>
    public EventStudy(EventDays days, IEnumerable<BaselineMethod> methods, BaselineSettings settings, MeanLoad controls)
    {
        _days = days;
        _settings = settings;
        _placeboDays = [.. days.LikeDaysBefore(0).Take(settings.PlaceboDays)];
        _called = new MeanLoad(days);
        _tallies = [.. methods.Select(method => new Tally(method, settings.RuleOf(method, controls), []))];
    }

    /// <summary>The customer's outcome by each method.</summary>
    public MeterOutcome[] Add(Meter meter)
    {
        _called.Add(meter.Load);
        float[] actual = _days[0].ReadHours(meter.Load, _days.Span.Length);
        foreach ((BaselineMethod method, IBaselineRule rule, List<MeterOutcome> outcomes) in _tallies)
        {
            Baseline[] baselines = rule.Estimate(meter.Load, _days, [0, .. _placeboDays]);
            var placebo = Placebo.Of(meter.Load, _days, _placeboDays, baselines[1..]);
            Reduction? reduction =
                baselines[0].Problem is null && !actual.Any(float.IsNaN)
                    ? Reduction.Of(baselines[0].Kwh, actual, placebo, _settings.PlaceboDays)
                    : null;
            outcomes.Add(new MeterOutcome(meter.Id, method.Id, baselines[0], actual, reduction, placebo.Score));
        }

        return [.. _tallies.Select(tally => tally.Outcomes[^1])];
    }

    public MethodOutcome[] Totals() => [.. _tallies.Select(Total)];

    private MethodOutcome Total(Tally tally)
    {
        MeterOutcome[] measured = [.. tally.Outcomes.Where(outcome => outcome.Reduction is not null)];
        float[] Sum(Func<MeterOutcome, float[]> kwh)
        {
            var sums = new float[_days.Span.Length];
            Array.ForEach(measured, outcome => TensorPrimitives.Add(sums, kwh(outcome), sums));
            return sums;
        }

        return new MethodOutcome(
            tally.Method.Id,
            tally.Method.Version,
            measured.Length,
            Sum(outcome => outcome.Baseline.Kwh),
            Sum(outcome => outcome.ActualKwh),
            Reduction.Sum(measured.Select(outcome => outcome.Reduction)),
            PlaceboScore.Together(measured.Select(outcome => outcome.Placebo)),
            measured is []
                ? [.. tally.Outcomes.Take(1).Select(outcome => outcome.Problem!)]
                : [.. (tally.Rule as ControlGroup)?.Doubts(_called.ToSeries(), _days) ?? []]
        );
    }

    private sealed record Tally(BaselineMethod Method, IBaselineRule Rule, List<MeterOutcome> Outcomes);
}
