using System.Text.Json.Serialization;
using LoadForecast.Core;

namespace LoadForecast.DemandResponse.Targeting;

/// <param name="FirmKw">Reached with the programme's confidence.</param>
public readonly record struct CurvePoint(int Customers, float FirmKw, float MeanKw);

/// <summary>How a set of customers would have done against the target.</summary>
/// <param name="DaysReached">The share of the judged days.</param>
/// <param name="IfIndependent">The chance that it would seem to have if customers did not rise and fall together.</param>
public sealed record TargetRecord(double Kw, bool IsReached, double DaysReached, double IfIndependent);

/// <summary>The fewest customers found to reach a target. If it is out of reach they are all who can help, and without one those who must be in.</summary>
/// <param name="Required">How many of them had to be in.</param>
/// <param name="DailyKw">What they could have shed together on each judged day.</param>
/// <param name="Curve">The best set that was found of each size, or of every few sizes if there are hundreds.</param>
/// <param name="Margin">The share by which <paramref name="FirmKw"/> lies under the level of the judged days. Format 1 had none.</param>
public sealed record Selection(
    IReadOnlyList<string> MeterIds,
    int Required,
    double Confidence,
    double FirmKw,
    float[] DailyKw,
    TargetRecord? Target,
    IReadOnlyList<CurvePoint> Curve,
    double? Margin = null
)
{
    internal const int AmpleDays = 100;

    private static readonly StoredFormat Format = new("selection of customers", "LFSC", 2);

    /// <summary>Why the confidence may not hold on other days, if there is a reason.</summary>
    [JsonIgnore]
    public string? Caution =>
        Margin is null && MeterIds.Count > 0 && Target is not { IsReached: false } && DailyKw.Length < AmpleDays
            ? $"They were chosen to suit only {DailyKw.Length} days, so expect them to fall short more often on others. Leave a margin, or judge a longer history."
            : null;

    public static Selection Load(byte[] bytes) => Format.ReadJson<Selection>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    public string InWords()
    {
        string customers = Wording.Count(MeterIds.Count, "customer");
        string margin = Margin >= 0.005 ? $", after a safety margin of {Margin:0%}" : "";
        string offer = $"{customers} could shed {Reasons.Kw(FirmKw)} with {Confidence:0.#%} confidence{margin}.";
        string days = $"{Target?.DaysReached * DailyKw.Length:N0} of the {DailyKw.Length:N0} past programme days";
        return Target switch
        {
            null => offer,
            { IsReached: true } => $"{offer} They would have reached the target of {Reasons.Kw(Target.Kw)} on {days}.",
            _ => $"The target of {Reasons.Kw(Target.Kw)} is out of reach: all {offer} They would have reached it on {days}.",
        };
    }
}
