using System.Text.Json.Serialization;

namespace LoadForecast.Core.Quality;

public enum FindingKind
{
    Gaps,
    Duplicates,
    Conflicts,
    FlatLines,
    ZeroRuns,
    Spikes,
    Negatives,
    Resets,
    ErrorCodes,
    Estimated,

    /// <summary>What <see cref="Plausibility"/> holds back as suspect.</summary>
    Cleaned,
}

/// <param name="Count">How many intervals it concerns.</param>
/// <param name="Stretches">In how many unbroken stretches they lie.</param>
public sealed record Finding(FindingKind Kind, int Count, int Stretches, int FirstStep)
{
    [JsonIgnore]
    public string Title =>
        Kind switch
        {
            FindingKind.FlatLines => "Flat lines",
            FindingKind.ZeroRuns => "Zero runs",
            FindingKind.Resets => "Register resets",
            FindingKind.ErrorCodes => "Error codes",
            FindingKind.Cleaned => "Held back",
            _ => Kind.ToString(),
        };

    [JsonIgnore]
    public string Description =>
        Kind switch
        {
            FindingKind.Gaps => $"{Wording.Count(Count, "interval")} without a reading, in {Wording.Count(Stretches, "gap")}.",
            FindingKind.Duplicates => $"{Readings} sent twice in one file, and counted once.",
            FindingKind.Conflicts => $"{Readings} with two different values in one file. The later line was kept.",
            FindingKind.FlatLines => $"{Readings} in {Wording.Count(Stretches, "run")} of one value for a day or more.",
            FindingKind.ZeroRuns => $"{Readings} in {Wording.Count(Stretches, "run")} of zeros for a day or more.",
            FindingKind.Spikes => $"{Readings} over ten times the meter's usual peak.",
            FindingKind.Negatives => $"{Readings} below zero.",
            FindingKind.Resets => $"{Wording.Count(Count, "interval")} without a value because the cumulative register fell.",
            FindingKind.ErrorCodes => $"{Readings} with an error code, such as 4294967.295, in place of a value.",
            FindingKind.Estimated => $"{Readings} estimated or substituted by the sender.",
            _ => $"{Readings} held back from models, scores and rankings as suspect.",
        };

    private string Readings => Wording.Count(Count, "reading");
}
