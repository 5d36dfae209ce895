using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>What the rows above a header say of the readings below it.</summary>
internal sealed class TitleFacts
{
    /// <param name="named">What the name of its sheet or file says that it holds.</param>
    public TitleFacts(IReadOnlyList<string[]> titles, ColumnRole? named = null)
    {
        string[] parts =
        [
            .. titles
                .SelectMany(row => row.Take(Titles.CellsRead))
                .SelectMany(cell => cell.Split(':'))
                .Select(part => part.Trim()),
        ];
        Label[] labels = [.. parts.Where(part => part != "").Select(part => new Label(part))];

        // "6 kW" is a contract or a total, and no statement about the column.
        EnergyUnit[] units =
        [
            .. labels
                .Where(label =>
                    label is { Unit: not null, HasFactor: false } && !label.Has(Terms.Other) && !FollowsANumber(label)
                )
                .Select(label => label.Unit!.Value)
                .Distinct(),
        ];
        Unit = units is [var only] ? only : null;

        // "Export" or "Generated" alone is as likely to speak of the file.
        Label[] whole =
        [
            .. labels.Where(label =>
                label.Rest == ""
                && (
                    !label.Words.Intersect(["export", "exported", "generated", "produced", "received"]).Any()
                    || label.Unit is not null
                    || label.Has(Terms.Value)
                )
                && !label.Has(Terms.Time | Terms.Total | Terms.Start | Terms.End)
            ),
        ];
        ColumnRole[] channels =
        [
            .. whole
                .Select(label =>
                    label.IsAnotherCommodity ? ColumnRole.Ignore
                    : label.Has(Terms.Other) ? null
                    : label.Channel ?? (label.Has(Terms.Consumption) && label.Words.Length == 1 ? ColumnRole.Import : null)
                )
                .OfType<ColumnRole>()
                .Distinct(),
        ];
        Channel = channels is [var one] ? one : named;
        (Label Label, string Value) said = Titles
            .Pairs(titles)
            .Select(pair => (Label: new Label(pair.Name), pair.Value))
            .Where(pair =>
                pair.Label.IsOnly(Terms.AnyMeter)
                && pair.Label.Has(Terms.SupplyPoint | Terms.Meter | Terms.Customer)
                && !pair.Label.Words.Contains("name")
            )
            .Where(pair =>
                pair.Value.Any(char.IsAsciiDigit)
                || (pair.Value != "" && new Label(pair.Value).Rest != "" && !pair.Label.Has(Terms.Customer))
            )
            .OrderBy(pair => MeterIdColumn.Rank(pair.Label))
            .FirstOrDefault();

        // A metering point is known by its shape, and goes before a customer's number.
        string[] points = [.. parts.Select(Heading.SupplyPointIn).OfType<string>().Distinct()];
        NamesCustomer = said.Label?.Has(Terms.SupplyPoint | Terms.Meter) == false && points is not [_];
        Meter = said.Label?.Has(Terms.SupplyPoint | Terms.Meter) != true && points is [var point] ? point : said.Value;
    }

    public EnergyUnit? Unit { get; }

    public ColumnRole? Channel { get; }

    public string? Meter { get; }

    /// <summary>Whether <see cref="Meter"/> is only the number of a customer, who may have several.</summary>
    public bool NamesCustomer { get; }

    private static bool FollowsANumber(Label label) =>
        label
            .Words.Zip(label.Words.Skip(1))
            .Any(pair =>
                pair.First.All(char.IsAsciiDigit) && Vocabulary.UnitOf(pair.Second) is not null && pair.First.Length != 4
            );
}
