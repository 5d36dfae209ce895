using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Nominations;

/// <summary>What a deployment makes of a forecast before any override.</summary>
public sealed record NominationTerms
{
    public const string Forecast = "forecast";
    public const string Cheapest = "cheapest";

    private static readonly StoredFormat Format = new("set of nomination terms", "LFNT", 1);

    /// <summary><see cref="Forecast"/>, one of <see cref="QuantileLevels.Names"/>, or <see cref="Cheapest"/> for what earlier prices advise.</summary>
    public string Quantile { get; init; } = Forecast;

    /// <summary>The rival to blend in, if any.</summary>
    public string? Rival { get; init; }

    /// <summary>From 0 to 1.</summary>
    public double RivalShare { get; init; }

    [JsonIgnore]
    public Stamp Stamp => Stamp.Of(this);

    public static IEnumerable<string> Quantiles => [Forecast, Cheapest, .. QuantileLevels.Names];

    public static string InWords(string quantile) =>
        quantile switch
        {
            Forecast => "the forecast",
            Cheapest => "the cheapest quantile",
            _ => quantile,
        };

    public static NominationTerms Load(byte[]? bytes) => bytes is null ? new() : Format.ReadJson<NominationTerms>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    public NominationTerms Checked(IReadOnlyCollection<string> rivals) =>
        this switch
        {
            _ when !Quantiles.Contains(Quantile) => throw new InputException(
                $"The quantile cannot be {InputException.Quote(Quantile)}. Choose one of {string.Join(", ", Quantiles)}."
            ),
            { Rival: null or "" } => this with { Rival = null, RivalShare = 0 },
            _ when !rivals.Contains(Rival) => throw new InputException(
                $"There is no external forecast named {InputException.Quote(Rival)}. Upload one under that name first."
            ),
            { RivalShare: > 0 and <= 1 } => this,
            _ => throw new InputException(
                "The rival's share must be above 0% and at most 100%. Choose one in that range, or no rival."
            ),
        };

    public override string ToString() =>
        InWords(Quantile) + (Rival is null ? "" : $", blended with {100 * RivalShare:0.#}% of {Rival}");
}
