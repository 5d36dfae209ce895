using LoadForecast.Core;

namespace LoadForecast.Models.Families.Auto;

internal static class BlendNote
{
    /// <summary>Tells the user what was tried, and what was chosen.</summary>
    /// <param name="judgedOnDays">0 if the weights are even.</param>
    public static string Of(IReadOnlyList<Candidate> candidates, Blend blend, int judgedOnDays, bool isForShortHistory)
    {
        string Shares(float[] weights) =>
            string.Join(
                ", ",
                candidates
                    .Zip(weights)
                    .Where(pair => pair.Second > 0)
                    .OrderByDescending(pair => pair.Second)
                    .Select(pair => FormattableString.Invariant($"{pair.First.Model} {100 * pair.Second:0}%"))
            );
        string[] dropped = [.. candidates.Where((_, model) => !blend.Uses(model)).Select(candidate => candidate.Model)];
        string why =
            judgedOnDays > 0
                ? $"by their errors on the last {Wording.Count(judgedOnDays, "training day")}"
                : "evenly, as too few days were held back to judge them on";
        (BlendWeights first, BlendWeights last) = (blend.ByBand[0], blend.ByBand[^1]);
        return $"The load is {(blend.IsSmooth ? "smooth" : "noisy")}. The blend is {Shares(first.OfForecast)}, {why}{(isForShortHistory ? ", and in part by a rule for short histories" : "")}."
            + (blend.ByBand.Length > 1 ? $" At the furthest leads it is {Shares(last.OfForecast)}." : "")
            + (blend.Response >= 0 ? " In heat or cold beyond the training's, response takes over." : "")
            + (first.OfQuantiles.Sum() > 0 ? $" Intervals start from {Shares(first.OfQuantiles)}." : "")
            + (dropped.Length > 0 ? $" Tried and left out: {string.Join(", ", dropped)}." : "");
    }
}
