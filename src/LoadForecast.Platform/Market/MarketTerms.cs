using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Market;

public enum MarketUnit
{
    Kwh,
    Mwh,

    /// <summary>The mean power over each interval.</summary>
    Mw,
}

/// <summary>How a portfolio's market takes a nomination, and the currency of its prices.</summary>
public sealed record MarketTerms
{
    private const double LowestFactor = 0.5;
    private const double HighestFactor = 1.5;

    private static readonly StoredFormat Format = new("set of market terms", "LFMT", 1);

    /// <summary>Three letters, such as EUR. Null if nobody has said.</summary>
    public string? Currency { get; init; }

    public MarketUnit Unit { get; init; }

    /// <summary>The length of a settlement period. Null for the interval of the readings.</summary>
    public int? Minutes { get; init; }

    /// <summary>What the energy at the meters is multiplied by, to allow for the grid's losses.</summary>
    public double LossFactor { get; init; } = 1;

    [JsonIgnore]
    public Stamp Stamp => Stamp.Of(this);

    [JsonIgnore]
    public string Symbol => SymbolOf(Unit);

    public static string SymbolOf(MarketUnit unit) =>
        unit switch
        {
            MarketUnit.Kwh => "kWh",
            MarketUnit.Mwh => "MWh",
            _ => "MW",
        };

    public static MarketTerms Load(byte[]? bytes) => bytes is null ? new() : Format.ReadJson<MarketTerms>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>With what a download asks for in place of these terms.</summary>
    public MarketTerms With(FileTerms asked) =>
        (
            this with
            {
                Unit = asked.Unit ?? Unit,
                Minutes = asked.Minutes ?? Minutes,
                LossFactor = asked.LossFactor ?? LossFactor,
            }
        ).Checked();

    public MarketTerms Checked() =>
        this switch
        {
            { Minutes: { } minutes } when !TimeGrid.Supports(minutes) => throw new InputException(
                $"A settlement period cannot be {minutes} minutes. Give 5, 15, 30 or 60."
            ),
            { LossFactor: not (>= LowestFactor and <= HighestFactor) } => throw new InputException(
                $"The loss factor cannot be {LossFactor}. Give a number from {LowestFactor} to {HighestFactor}, such as 1.06 for losses of 6%."
            ),
            _ when string.IsNullOrWhiteSpace(Currency) => this with { Currency = null },
            _ when Currency.Trim() is { Length: 3 } code && code.All(char.IsAsciiLetter) => this with
            {
                Currency = code.ToUpperInvariant(),
            },
            _ => throw new InputException(
                $"The currency cannot be {InputException.Quote(Currency)}. Give its three letters, such as EUR."
            ),
        };

    public override string ToString()
    {
        string currency = Currency ?? "no stated currency";
        string interval = Minutes is { } minutes ? $"every {minutes} minutes" : "at the readings' interval";
        return $"prices in {currency}; files in {Symbol}, {interval}, with a loss factor of {LossFactor}";
    }
}

/// <summary>What one download asks for. Whatever is null follows the portfolio's terms.</summary>
public sealed record FileTerms(MarketUnit? Unit = null, int? Minutes = null, double? LossFactor = null)
{
    public static FileTerms Parse(string? unit, string? minutes, string? lossFactor) =>
        new(
            Typed.Choice<MarketUnit>(unit, "unit"),
            Typed.OptionalNumber(minutes, "minutes"),
            string.IsNullOrWhiteSpace(lossFactor) ? null : Typed.Number<double>(lossFactor, "lossFactor")
        );
}
