using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Finds the columns that say whose a row's values are and of what sort: meter, register, unit and status.</summary>
internal static class MeterColumns
{
    public static void Assign(Table table, FileReport report)
    {
        Column[] free = [.. table.Columns.Where(column => column is { Role: null, Values.Length: > 0 })];
        foreach (Column column in free.Where(column => column.IsWhole || !column.IsNumeric))
        {
            column.Role =
                IsStatus(column) ? ColumnRole.Status
                : column.Label.IsOnly(Terms.Unit)
                || (
                    !column.IsNumeric
                    && AllCells(column, label => label is { Unit: not null, Terms: Terms.None, Words: not ["w"] })
                )
                    ? ColumnRole.Unit
                : IsRegister(column) ? ColumnRole.Register
                : null;
        }

        new MeterIdColumn(table, report).Assign([.. free.Where(column => column.Role is null)]);
    }

    private static bool IsStatus(Column column) =>
        (
            column.Label.Has(Terms.Status | Terms.Estimated)
            && !column.Label.Has(Terms.AnyMeter & ~Terms.Id)
            && column.Label.Unit is null
            && !(column.IsNumeric && column.Label.Has(Terms.AnyEnergy))
        )
        || (!column.IsNumeric && AllCells(column, label => label.IsOnly(Terms.Estimated | Terms.Actual)))
        || (
            column.Label.Has(Terms.Direction)
            && column.Values.Contains("A")
            && column.Values.All(cell => cell is "A" or "E" or "S" or "F")
        );

    // "Heating type" and "Customer type" may say gas or solar too, but not of the values.
    private static bool IsRegister(Column column) =>
        (
            column.Label is { Rest: "", Unit: null }
            && column.Label.Has(Terms.Register | Terms.Direction)
            && !column.Label.Has(Terms.AnyMeter & ~Terms.Id)
            && !(column.IsNumeric && (column.Values.Length > 12 || column.Label.Has(Terms.Value | Terms.Cumulative)))
        )
        || (
            !column.IsNumeric
            && !column.Label.Has(Terms.AnyMeter & ~Terms.Id)
            && AllCells(column, label => label.Has(Terms.AnyEnergy | Terms.Part | Terms.Other))
            && column.Values.Any(cell => new Label(cell).Has(Terms.Import | Terms.Export | Terms.Consumption | Terms.Part))
        )
        || (!column.IsNumeric && !column.Label.Has(Terms.AnyMeter & ~Terms.Id) && DifferOnlyByChannel(column));

    // As "KWH 60 Forbruk" and "KWH 60 Produksjon" do. One such label alone must show by a unit that it is no name.
    private static bool DifferOnlyByChannel(Column column) =>
        column.Values.Length <= 4
        && column.Values.Select(cell => new Label(cell)).ToArray() is [var first, ..] labels
        && labels.All(label => label.Has(Terms.AnyChannel | Terms.Consumption) && label.Rest == first.Rest)
        && (
            labels.Length > 1
                ? labels.DistinctBy(label => label.Channel).Count() > 1
                : first is { Unit: not null, HasUnknownWord: false }
        );

    private static bool AllCells(Column column, Func<Label, bool> test) =>
        column.Values.Length <= 20 && column.Values.All(cell => new Label(cell) is { Rest: "" } label && test(label));
}
