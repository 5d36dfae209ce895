using LoadForecast.Core;

namespace LoadForecast.Models.Families.Auto;

internal static class BlendNote
{
    /// <summary>Tells the user what was tried, and what was chosen.</summary>
    /// <param name="judgedOnDays">0 if the weights are even.</param>
    public static string Of(IReadOnlyList<Candidate> candidates, Blend blend, int judgedOnDays)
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
        return $"The load is {(blend.IsSmooth ? "smooth" : "noisy")}. The blend is {Shares(blend.OfForecast)}, {why}."
            + (blend.OfQuantiles.Sum() > 0 ? $" Intervals start from {Shares(blend.OfQuantiles)}." : "")
            + (dropped.Length > 0 ? $" Tried and left out: {string.Join(", ", dropped)}." : "");
    }
}
