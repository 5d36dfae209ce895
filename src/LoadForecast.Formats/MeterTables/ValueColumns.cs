using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Finds the columns of readings in a table with a time on each row, and whether each is a meter or a register.</summary>
internal static class ValueColumns
{
    public static ValueColumn[] Find(Table table, FileReport report)
    {
        Column[] mapped = [.. table.Columns.Where(column => column.Role is >= ColumnRole.Import and <= ColumnRole.Net)];
        Column[] candidates =
        [
            .. table.Columns.Where(column => mapped.Contains(column) || (column.Role is null && MayHoldEnergy(column, table))),
        ];

        // Among m1 and m2, m3 is a meter and no cubic metre.
        HashSet<string> families = [.. candidates.Select(Family)];
        candidates =
        [
            .. table.Columns.Intersect(
                candidates.Union(
                    table.Columns.Where(column =>
                        column.Role is null && column.Name.Any(char.IsAsciiDigit) && families.Contains(Family(column))
                    )
                )
            ),
        ];
        bool namesMeters = table.Columns.Any(column => column.Role == ColumnRole.Meter) || report.Options.MeterId is not null;
        if (!namesMeters)
        {
            AskOfNamesakes(table, candidates, report);
        }

        if (
            !namesMeters
            && IsAColumnPerMeter(
                [
                    .. candidates.Where(column =>
                        !column.Label.IsOnly(Terms.Total | Terms.Value | Terms.Consumption) || !column.Label.Has(Terms.Total)
                    ),
                ],
                table
            )
        )
        {
            report.Assume("Each column of numbers was taken for a meter.", Setting.Columns);
            return PerMeter(candidates);
        }

        // Of columns that the user has not named, those that say most about themselves are taken.
        Column[] rest =
        [
            .. candidates
                .Except(mapped)
                .Where(column => !mapped.Any(named => named.Role == (column.Label.Channel ?? ColumnRole.Import))),
        ];
        rest = mapped.Length > 0 || rest.Any(SaysEnergy) ? [.. rest.Where(SaysEnergy)] : rest;
        rest = rest.Any(column => column.Label.Unit is not null)
            ? [.. rest.Where(column => column.Label.Unit is not null || column.Label.Has(Terms.Import | Terms.Export))]
            : rest;
        rest = rest.Length > 1 && !rest.Any(SaysEnergy) ? [.. rest.Where(column => column.Values.Length > 0)] : rest;
        if (rest.Length > 1 && !rest.Any(SaysEnergy) && !rest.All(column => column.Label.Has(Terms.Part)))
        {
            report.Ask(
                $"The columns are unclear: any of {string.Join(", ", rest.Take(6).Select(column => $"'{column.Shown}'"))} could hold the readings.",
                Setting.Columns
            );
        }

        return
        [
            .. mapped
                .Concat(rest)
                .Select(column => new ValueColumn(
                    column,
                    column.Label.Text == "" ? $"column {column.Shown}" : column.Label.Text
                )),
        ];
    }

    // Among named meters, "Thames Water" may be one too. "Depot water" beside "Depot" is that site's water.
    private static void AskOfNamesakes(Table table, Column[] candidates, FileReport report)
    {
        HashSet<string> sites = [.. candidates.Select(column => column.Label.Rest)];
        Column[] named = [.. candidates.Where(column => !IsRegister(column))];

        // Among several names, any word of the trade may be part of one: "Quality Inn", or "Export House" where no other has a channel.
        bool IsDoubtful(Column column) =>
            candidates.Contains(column)
                ? named.Length > 1
                    && column.Label is { StartsWithExport: true, Unit: null }
                    && !IsRegister(column)
                    && candidates.Count(other => other.Label.Has(Terms.AnyChannel) || other.Label.Rest == column.Label.Rest) == 1
                : (column.Label.MayBeName || (named.Length > 1 && column.Label.IsPlainName))
                    && !sites.Contains(column.Label.Rest);
        string[] doubtful =
        [
            .. table
                .Columns.Where(column => column is { Role: null, IsNumeric: true } && IsDoubtful(column))
                .Select(column => $"'{column.Shown}'"),
        ];
        if (doubtful.Length > 0 && candidates.Any(column => !IsRegister(column)))
        {
            report.Ask(
                $"The columns are unclear: {string.Join(", ", doubtful.Take(6))} may be the name of a meter, or something other than its use of electricity. Mark each as import, as export, or as one to ignore.",
                Setting.Columns
            );
        }
    }

    private static string Family(Column column) => string.Concat(column.Name.Where(c => !char.IsAsciiDigit(c)));

    private static bool SaysEnergy(Column column) =>
        column.Label.Unit is not null || column.Label.Has(Terms.AnyEnergy | Terms.Cumulative);

    private static bool MayHoldEnergy(Column column, Table table) =>
        (
            column.IsNumeric
            || (column.Values.Length == 0 && column.Name != "")
            || (column.Label.Unit is not null && column.Values.Length <= 2)
        )
        && (column.Name != "" || !table.HasHeader)
        && !column.Label.Has(Terms.Other | (Terms.AnyWeather & ~Terms.Sunshine))
        && !(column.Label.Has(Terms.Sunshine) && !column.Label.Has(Terms.Generation))
        && (
            SaysEnergy(column)
            || !(
                column.Label.Has(Terms.Remark | Terms.Status | Terms.Estimated)
                || column.Label.IsOnly(Terms.Id | Terms.Day | Terms.Revision)
            )
        );

    // A heading made of known words alone, such as "Import T1 kWh", is a register. One with a name in it is a meter.
    private static bool IsRegister(Column column) =>
        SaysEnergy(column)
        && !column.Label.Has(Terms.AnyMeter & ~Terms.Id)
        && !column.Label.Has(Terms.Other)
        && (column.Label.Rest == "" || column.Label.Has(Terms.Part));

    private static bool IsAColumnPerMeter(Column[] columns, Table table)
    {
        Column[] named = [.. columns.Where(column => !IsRegister(column))];
        return named.Length < columns.Length
            ? named.Where(SaysEnergy).DistinctBy(column => column.Label.Rest).Count() > 1 || named.Length > 5
            : named
                .DistinctBy(column =>
                    column.Name == "" ? $"{column.Index}" : column.Label.Without(Terms.AnyChannel | Terms.Consumption)
                )
                .Count() > 1
                || (
                    named is [var only]
                    && table.HasHeader
                    && (!SaysEnergy(only) || (!only.Label.Has(Terms.AnyEnergy) && only.Label.Rest.Any(char.IsAsciiDigit)))
                );
    }

    private static ValueColumn[] PerMeter(Column[] columns)
    {
        // "Production hall" is a meter, and "Hall production" its export only if the hall has another column.
        const Terms AnyChannel = Terms.AnyChannel | Terms.Consumption;
        Dictionary<string, int> columnsOf = columns.CountBy(column => column.Label.Without(AnyChannel)).ToDictionary();
        return
        [
            .. columns
                .Where(column => column.IsMapped || !(column.Label.Has(Terms.Total) && column.Label.Rest == ""))
                .Select(column =>
                {
                    Label label = column.Label;
                    bool hasChannel =
                        (label.Has(Terms.Import | Terms.Export) && !(column.Role == ColumnRole.Import && label.StartsWithExport))
                        || label.IsOnly(Terms.Generation | Terms.Value) && label.Has(Terms.Generation)
                        || (label.Has(AnyChannel) && columnsOf[label.Without(AnyChannel)] > 1);
                    string meter =
                        column.Name == ""
                            ? $"column {column.Shown}"
                            : new Label(column.Name).Without(hasChannel ? AnyChannel : Terms.None);
                    string channel = column.Role?.ToString()
                        ?? (hasChannel && label.Channel != ColumnRole.Ignore ? label.Channel?.ToString() : null)
                        ?? "";
                    string unit = label.Unit is { } known ? DataStreams.StreamKind.Symbol(known) : "";
                    return new ValueColumn(column, $"{channel} {unit}".Trim()) { Meter = meter == "" ? null : meter };
                }),
        ];
    }
}
