using LoadForecast.Core;

namespace LoadForecast.Models.Families.Auto;

internal static class BlendNote
{
    /// <summary>Tells the user what was tried, and what was chosen.</summary>
    /// <param name="judgedOnDays">0 if the weights are even.</param>
    public static string Of(IReadOnlyList<Candidate> candidates, Blend blend, int judgedOnDays, bool isForShortHistory)
    {
        string why =
            judgedOnDays > 0
                ? $"by their errors on the last {Wording.Count(judgedOnDays, "training day")}"
                : "evenly, as too few days were held back to judge them on";
        string byRule = isForShortHistory ? ", and in part by a rule for short histories" : "";
        BlendWeights nearest = blend.ByBand[0];
        List<string> sentences =
        [
            blend.IsSmooth ? "The load is smooth." : "The load is noisy.",
            $"The blend is {Shares(candidates, nearest.OfForecast)}, {why}{byRule}.",
        ];
        if (blend.ByBand.Length > 1)
        {
            sentences.Add($"At the furthest leads it is {Shares(candidates, blend.ByBand[^1].OfForecast)}.");
        }

        if (blend.Response >= 0)
        {
            sentences.Add("In heat or cold beyond the training's, the weather response takes over.");
        }

        if (nearest.OfQuantiles.Sum() > 0)
        {
            sentences.Add($"Intervals start from {Shares(candidates, nearest.OfQuantiles)}.");
        }

        string[] dropped = [.. candidates.Where((_, model) => !blend.Uses(model)).Select(candidate => candidate.Name)];
        if (dropped.Length > 0)
        {
            sentences.Add($"Tried and left out: {string.Join(", ", dropped)}.");
        }

        return string.Join(' ', sentences);
    }

    private static string Shares(IReadOnlyList<Candidate> candidates, float[] weights)
    {
        IEnumerable<string> shares =
            from member in candidates.Zip(weights, (candidate, weight) => (candidate.Name, Weight: weight))
            where member.Weight > 0
            orderby member.Weight descending
            select FormattableString.Invariant($"{member.Name} {100 * member.Weight:0}%");
        return string.Join(", ", shares);
    }
}
