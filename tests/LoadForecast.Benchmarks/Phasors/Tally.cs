using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;

namespace LoadForecast.Benchmarks.Phasors;

/// <summary>Events that were reported, against those that were planted.</summary>
/// <param name="Found">With the start within 5 samples, and the duration within 15.</param>
/// <param name="Named">Found, and its first channel is one that moved.</param>
/// <param name="False">Reported where nothing was planted.</param>
internal sealed record Tally(int Planted, int Found, int Named, int False, int StartError, int DurationError)
{
    public static Tally Of(IReadOnlyList<SampleDisturbance> planted, IReadOnlyList<GridEvent> reported)
    {
        var pairs = (
            from step in planted
            from found in reported
            let errors = (Start: Math.Abs(found.Start - step.Start), Duration: Math.Abs(found.Duration - step.Duration))
            where errors is { Start: <= 5, Duration: <= 15 }
            select (step, errors, IsNamed: step.Moves(found.Moves[0].Channel))
        )
            .DistinctBy(pair => pair.step)
            .ToArray();
        return new Tally(
            planted.Count,
            pairs.Length,
            pairs.Count(pair => pair.IsNamed),
            reported.Count(found =>
                !planted.Any(step => found.End >= step.Start - 5 && found.Start <= step.Start + step.Duration + 5)
            ),
            pairs.Select(pair => pair.errors.Start).DefaultIfEmpty().Max(),
            pairs.Select(pair => pair.errors.Duration).DefaultIfEmpty().Max()
        );
    }

    public Tally Plus(Tally other) =>
        new(
            Planted + other.Planted,
            Found + other.Found,
            Named + other.Named,
            False + other.False,
            Math.Max(StartError, other.StartError),
            Math.Max(DurationError, other.DurationError)
        );

    public override string ToString() =>
        $"found {Found} of {Planted}, named {Named}, false {False}, start within {StartError}, duration within {DurationError}";
}
