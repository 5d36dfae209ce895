using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Finds the columns that say whose a row's values are and of what sort: meter, register, unit and status.</summary>
internal static class MeterColumns
{
    private const Terms NotAnId =
        Terms.AnyEnergy | Terms.Direction | Terms.Status | Terms.Unit | Terms.Other | Terms.Register | Terms.Remark;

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

        Column[] named =
        [
            .. free.Where(column => column.Role is null && NamesMeters(column, table))
                .OrderBy(column => RankAsMeter(column.Label)),
        ];
        if (!table.Columns.Any(column => column.Role == ColumnRole.Meter))
        {
            Column? meter = named.FirstOrDefault()
                ?? Array.Find(free, column => column.Role is null && MayBeMeters(column, table));
            meter?.Role = ColumnRole.Meter;
            if (meter is not null && named.Length != 1)
            {
                report.Assume($"Column '{meter.Shown}' was taken for the meter's id.", Setting.Columns);
            }
        }

        Array.ForEach(named, column => column.Role ??= ColumnRole.Ignore);
    }

    /// <summary>The supply point outlasts a meter, and a customer may have several.</summary>
    public static (int, bool, bool) RankAsMeter(Label label) =>
        (
            Array.FindIndex([Terms.SupplyPoint, Terms.Meter, Terms.Customer, Terms.Id], label.Has),
            label.Rest != "",
            label.Words.Intersect(["name", "serial"]).Any()
        );

    private static bool NamesMeters(Column column, Table table) =>
        column.Label.Has(Terms.AnyMeter)
        && !column.Label.Has(NotAnId)
        && column.Label.Unit is null
        && (
            !column.IsNumeric
            || (column.Label.Rest == "" && column.Label.Has(Terms.SupplyPoint | Terms.Id))
            || (IsIdLike(column) && (column.Label.Rest == "" || column.Label.Has(Terms.Id)))
        )
        && (column.Label.Has(Terms.AnyMeter & ~Terms.Id) || TellsRowsApart(column, table));

    private static bool MayBeMeters(Column column, Table table) =>
        (!column.Label.Has(NotAnId | Terms.Day | Terms.Month | Terms.Part) || column.Label.Words is ["load", "area" or "zone"])
        && column.Label.Unit is null
        && (!column.IsNumeric || (IsIdLike(column) && IsBeforeTheTime(column, table)))
        && !column.Cells.Contains("")
        && TellsRowsApart(column, table);

    // An id that a spreadsheet has rounded must be found, to be refused.
    private static bool IsIdLike(Column column) =>
        column.IsWhole || column.Mostly(cell => cell.StartsWith('\'') || cell.Contains("E+", StringComparison.OrdinalIgnoreCase));

    private static bool IsBeforeTheTime(Column column, Table table) =>
        table.Columns.All(other => other.Index > column.Index || other.Role is not (>= ColumnRole.Time and <= ColumnRole.Minute))
        || (
            !table.HasHeader
            && column.Values[0].Length > 2
            && table.Columns.Length <= 4
            && column.Index < table.Columns.Length - 1
        );

    // A column of meters is the same throughout the sample, or else it is why a time comes more than once.
    private static bool TellsRowsApart(Column column, Table table)
    {
        Column[] times = [.. table.Columns.Where(other => other.Role is >= ColumnRole.Time and <= ColumnRole.Minute)];
        string[] when = [.. table.Sample.Select((_, row) => string.Join(' ', times.Select(time => time.Cells[row])))];
        int distinct = when.Distinct().Count();
        return column.Values.Length == 1 || (when.Zip(column.Cells).Distinct().Count() - distinct) * 10 > when.Length;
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
        );

    private static bool AllCells(Column column, Func<Label, bool> test) =>
        column.Values.Length <= 20 && column.Values.All(cell => new Label(cell) is { Rest: "" } label && test(label));
}
