using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Finds the columns of readings in a table with a time on each row, and whether each is a meter or a register.</summary>
internal static class ValueColumns
{
    private const int MostNamed = 6;

    /// <returns>Also the side of the stamps, if a register beside the values shows it.</returns>
    public static (ValueColumn[] Values, StampSide? Stamps) Find(Table table, TimeColumns times, FileReport report)
    {
        Column[] candidates = Candidates(table);
        var numbers = new SampledNumbers(table, candidates, report.Options);
        var registers = new RegisterColumns(numbers, times);
        var evidence = new FalseMeters(numbers, report);
        candidates = registers.Drop(candidates, report);
        bool namesMeters = table.Columns.Any(column => column.Role == ColumnRole.Meter) || report.Options.MeterId is not null;
        if (!namesMeters)
        {
            AskOfNamesakes(table, candidates, report);
        }

        if (namesMeters || Meters(table, candidates, evidence, report) is not { } meters)
        {
            return (OfOneMeter(candidates, evidence, report), registers.Stamps);
        }

        report.Assume("Each column of numbers was taken for a meter.", Setting.Columns);
        return (
            [
                .. ColumnPerMeter
                    .Of(meters)
                    .Select(column =>
                        column with
                        {
                            Rises = meters.Length <= RegisterColumns.MostColumns && registers.Rises(column.Column),
                        }
                    ),
            ],
            registers.Stamps
        );
    }

    public static string Names(IEnumerable<Column> columns) =>
        string.Join(", ", columns.Take(MostNamed).Select(column => $"'{column.Shown}'"));

    /// <summary>A heading without its digits, which numbered meters share.</summary>
    public static string Family(Column column) => string.Concat(column.Name.Where(c => !char.IsAsciiDigit(c)));

    private static Column[] Candidates(Table table)
    {
        HashSet<Column> plain = [.. table.Columns.Where(column => column.Role?.HoldsReadings() ?? MayHoldEnergy(column, table))];

        // Among m1 and m2, m3 is a meter and no cubic metre.
        HashSet<string> families = [.. plain.Select(Family)];
        return
        [
            .. table.Columns.Where(column =>
                plain.Contains(column)
                || (column.Role is null && column.Name.Any(char.IsAsciiDigit) && families.Contains(Family(column)))
            ),
        ];
    }

    // Null if the columns are one meter's.
    private static Column[]? Meters(Table table, Column[] candidates, FalseMeters evidence, FileReport report)
    {
        Column[] columns =
        [
            .. candidates.Where(column =>
                !column.Label.IsOnly(Terms.Total | Terms.Value | Terms.Consumption) || !column.Label.Has(Terms.Total)
            ),
        ];
        if (!IsAColumnPerMeter(columns, table) || (evidence.TakeTurns(columns) && !AreNumbered(columns)))
        {
            return null;
        }

        // Beside a plain "Consumption", the others may well be shares of it.
        bool hasWhole =
            columns.Length <= MostNamed
            && columns.Any(column =>
                IsRegister(column) && column.Label.Has(Terms.Consumption | Terms.Import) && !column.Label.Has(Terms.Part)
            );
        if (hasWhole || evidence.Overlap(columns))
        {
            Column[] mapped = [.. columns.Where(column => column.IsMapped)];
            if (mapped is [])
            {
                report.Ask(
                    $"The columns are unclear: {Names(columns)} may be meters, or may overlap as measures of one load. Mark as import those that count.",
                    Setting.Columns
                );
                return candidates;
            }

            Array.ForEach(candidates, column => column.Role ??= ColumnRole.Ignore);
            return IsAColumnPerMeter(mapped, table) ? mapped : null;
        }

        Column[] meters = evidence.WithoutTotals(candidates);
        evidence.AskOfConstants(meters);
        return meters;
    }

    private static bool AreNumbered(Column[] columns) =>
        columns.DistinctBy(Family).Count() == 1 && columns.All(column => column.Name.Any(char.IsAsciiDigit));

    private static ValueColumn[] OfOneMeter(Column[] candidates, FalseMeters evidence, FileReport report)
    {
        Column[] mapped = [.. candidates.Where(column => column.Role?.HoldsReadings() == true)];

        // Of columns that the user has not named, those that say most about themselves are taken.
        Column[] rest =
        [
            .. candidates
                .Where(column => column.Role is null)
                .Where(column => !mapped.Any(named => named.Role == (column.Label.Channel ?? ColumnRole.Import))),
        ];
        rest = mapped.Length > 0 || rest.Any(SaysEnergy) ? [.. rest.Where(SaysEnergy)] : rest;
        rest = rest.Any(column => column.Label.Unit is not null)
            ? [.. rest.Where(column => column.Label.Unit is not null || column.Label.Has(Terms.Import | Terms.Export))]
            : rest;
        rest = rest.Length > 1 && !rest.Any(SaysEnergy) ? [.. rest.Where(column => column.Values.Length > 0)] : rest;
        rest =
            rest.Length > 1 && !rest.Any(SaysEnergy) && !rest.All(evidence.IsConstant)
                ? [.. rest.Where(column => !evidence.IsConstant(column))]
                : rest;
        if (rest.Length > 1 && !rest.Any(SaysEnergy) && !rest.All(column => column.Label.Has(Terms.Part)))
        {
            report.Ask($"The columns are unclear: any of {Names(rest)} could hold the readings.", Setting.Columns);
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
        HashSet<Column> taken = [.. candidates];
        HashSet<string> sites = [.. candidates.Select(column => column.Label.Rest)];
        Column[] named = [.. candidates.Where(column => !IsRegister(column))];

        // Among several names, any word of the trade may be part of one: "Quality Inn", or "Export House" where no other has a channel.
        bool IsDoubtful(Column column) =>
            taken.Contains(column)
                ? named.Length > 1
                    && column.Label is { StartsWithExport: true, Unit: null }
                    && !IsRegister(column)
                    && candidates.Count(other => other.Label.Has(Terms.AnyChannel) || other.Label.Rest == column.Label.Rest) == 1
                : (column.Label.MayBeName || (named.Length > 1 && column.Label.IsPlainName))
                    && !sites.Contains(column.Label.Rest);
        Column[] doubtful = [.. table.Columns.Where(column => column is { Role: null, IsNumeric: true } && IsDoubtful(column))];
        if (doubtful.Length > 0 && candidates.Any(column => !IsRegister(column)))
        {
            report.Ask(
                $"The columns are unclear: {Names(doubtful)} may be the name of a meter, or something other than its use of electricity. Mark each as import, as export, or as one to ignore.",
                Setting.Columns
            );
        }
    }

    private static bool SaysEnergy(Column column) =>
        column.Label.Unit is not null || column.Label.Has(Terms.AnyEnergy | Terms.Cumulative);

    private static bool MayHoldEnergy(Column column, Table table) =>
        (
            column.IsNumeric
            || (column.Values.Length == 0 && column.Name != "" && !column.Label.Has(Terms.Status))
            || (column.Label.Unit is not null && column.Values.Length <= 2)
        )
        && (column.Name != "" || !table.HasHeader)
        && !(column.Values is [{ Length: >= 12 } code] && code.All(char.IsAsciiDigit))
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
                    && !IsNamedOtherwise(only, table)
                    && (!SaysEnergy(only) || (!only.Label.Has(Terms.AnyEnergy) && only.Label.Rest.Any(char.IsAsciiDigit)))
                );
    }

    // A lone heading in an unknown language is no meter's name where the unit has a column, or the id is written elsewhere.
    private static bool IsNamedOtherwise(Column only, Table table) =>
        table.Columns.Any(column => column.Role == ColumnRole.Unit)
        || (!only.Name.Any(char.IsAsciiDigit) && new TitleFacts(table.Titles).Meter is not null);
}
