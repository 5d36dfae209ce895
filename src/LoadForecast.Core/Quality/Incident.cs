using System.Text.Json.Serialization;

namespace LoadForecast.Core.Quality;

/// <summary>Suspect readings that a person can judge together: those of one meter, or of many on the same days and for the same reason.</summary>
/// <param name="Examples">The ids of its first few meters.</param>
/// <param name="Kwh">What the readings add up to.</param>
/// <param name="Acceptances">What accepting it would say.</param>
public sealed record Incident(
    HoldReason Reason,
    DateOnly FirstDay,
    DateOnly LastDay,
    int Meters,
    IReadOnlyList<string> Examples,
    long Readings,
    double Kwh,
    IReadOnlyList<Acceptance> Acceptances
)
{
    /// <summary>Changes with any of its readings, so that nobody accepts others than those that were shown.</summary>
    [JsonIgnore]
    public string Key
    {
        get
        {
            IEnumerable<long> fingerprints = Acceptances.SelectMany(acceptance => acceptance.Fingerprints!);
            long combined = fingerprints.Aggregate(0L, (all, one) => all ^ one);
            return $"{combined:x16}";
        }
    }

    [JsonIgnore]
    public string Why =>
        Reason switch
        {
            HoldReason.ErrorCode => "an error code in place of a value",
            HoldReason.TooHigh => "far above all earlier readings",
            HoldReason.TooLow => "zero, or far below the usual load",
            HoldReason.Negative => "negative, where the meters do not export",
            HoldReason.AheadOfTheRest => "dated far ahead of the other meters",
            _ => "dated after the time of their arrival",
        };

    /// <summary>Without the ids of its meters, which must not outlast an erasure.</summary>
    [JsonIgnore]
    public string InWords => $"{Wording.Count(Readings, "reading")} of {Wording.Count(Meters, "meter")} {When}: {Why}";

    [JsonIgnore]
    public string When => FirstDay == LastDay ? $"on {FirstDay:O}" : $"from {FirstDay:O} to {LastDay:O}";

    /// <summary>What was held back, in one sentence, or null if nothing was.</summary>
    /// <param name="incidents">The latest first.</param>
    public static string? Summary(IReadOnlyList<Incident> incidents) =>
        incidents switch
        {
            [] => null,
            [var only] => $"Held back as suspect, and so neither used nor scored: {only.InWords}.",
            [var latest, ..] =>
                $"Held back as suspect, and so neither used nor scored: {Wording.Count(incidents.Sum(each => each.Readings), "reading")}. The latest are {latest.InWords}.",
        };
}
