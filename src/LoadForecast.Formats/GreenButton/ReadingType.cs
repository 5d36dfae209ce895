using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.GreenButton;

/// <summary>What a block's values are. Blocks that agree in all of this are months of the same thing, and never add up.</summary>
/// <param name="Service">0 is electricity, and 1 gas.</param>
/// <param name="Parts">The tariff, tier and phase that it is limited to, in words.</param>
/// <param name="Split">Which of those it names.</param>
internal sealed record ReadingType(string? Uom, string? Service, string? Flow, string? Accumulation, string Parts, string Split)
{
    // The codes of A, B and C, with and without neutral, and of a split supply's two legs.
    private static readonly string[] SinglePhases = ["128", "64", "32", "129", "65", "33", "512", "256", "513", "257"];

    private static readonly (string Field, string Word)[] Splits =
    [
        ("tou", "tariff"),
        ("consumptionTier", "tier"),
        ("cpp", "peak period"),
        ("phase", "phase"),
    ];

    /// <summary>The tariff or tier that single readings name for themselves. Those add to the block's other readings.</summary>
    public string OwnPart { get; init; } = "";

    /// <param name="type">Its ReadingType, or the block itself where that names the unit.</param>
    public static ReadingType Of(FeedEntry type, FeedEntry? point)
    {
        string? Field(string name) => type.Fields.GetValueOrDefault(name);
        (string Field, string Word)[] splits =
        [
            .. Splits.Where(split =>
                Field(split.Field) is not (null or "0") && (split.Field != "phase" || SinglePhases.Contains(Field("phase")))
            ),
        ];
        string? service = Field("serviceType")?.ToUpperInvariant() switch
        {
            null => point?.Fields.GetValueOrDefault("kind"),
            "ELECTRIC" or "ELECTRICITY" => "0",
            "GAS" => "1",
            _ => "2",
        };
        return new ReadingType(
            Field("uom") ?? Field("unitOfMeasure"),
            service,
            Field("flowDirection"),
            Field("accumulationBehaviour"),
            string.Concat(splits.Select(split => $" at {split.Word} {Field(split.Field)}")),
            string.Join(' ', splits.Select(split => split.Word))
        );
    }

    /// <param name="line">Where it is written, for a question.</param>
    public StreamKind Kind(int line, FileReport report)
    {
        EnergyUnit? unit = Uom switch
        {
            "72" => EnergyUnit.Wh,
            "38" => EnergyUnit.W,
            null => report.Options.Unit
                ?? throw report.Unanswered(
                    $"The unit is unclear: the ReadingType in line {line} is empty, is missing or has no uom.",
                    Setting.Unit
                ),
            _ => Vocabulary.UnitOf(Vocabulary.Fold(Uom)),
        };
        (string What, string Unit)? other = (Service, Uom) switch
        {
            (_, "169") => ("gas", "therm"),
            (_, "42") => ("gas", "m3"),
            (_, "119") => ("gas", "ft3"),
            ("1", _) => ("gas", unit is null ? "" : "kWh"),
            (not (null or "0"), _) => ("water or heat", ""),
            (_, "73" or "63" or "71" or "61") => ("reactive or apparent energy", ""),
            _ => unit is null ? ("another quantity", "") : null,
        };
        Channel? channel = other is not null
            ? null
            : Flow switch
            {
                null or "0" or "1" => Channel.Import,
                "19" => Channel.Export,
                "4" => Channel.Net,
                _ => null,
            };
        return new StreamKind(
            other?.What
                ?? $"{channel?.ToString().ToLowerInvariant() ?? "other flow"}{Parts}{OwnPart} in {StreamKind.Symbol(unit!.Value)}",
            channel,
            unit ?? EnergyUnit.Kwh
        )
        {
            Other = other ?? ("a flow that is neither import, export nor net", "kWh"),
            IsPart = true,
            Terms =
                OwnPart != "" ? Terms.None
                : Parts == "" ? Terms.Total
                : Terms.Part,
            Split = Split,

            // Some senders mark energy per interval as a bulk quantity, so these are told by their values.
            Values =
                unit is { } known && StreamKind.IsOfPower(known)
                    ? ValueKind.Interval
                    : report.Options.Values ?? (Accumulation is "1" or "2" or "3" or "9" ? null : ValueKind.Interval),
        };
    }
}
