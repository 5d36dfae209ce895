using LoadForecast.Core;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Context;

internal static class ContextTables
{
    /// <summary>What <paramref name="read"/> makes of the first sheet of each file in the content.</summary>
    public static List<T> Read<T>(Stream content, FileReport report, bool byTime, Func<Table, IEnumerable<T>> read)
    {
        List<T> all = [];
        new Unpacker(content, report, new Work()).ForEach(file =>
        {
            IReadOnlyList<Sheet> sheets = file.HasSheets
                ? Sheet.Of(file)
                : throw new InputException(
                    $"{file.Name} is {(file.Format == FileFormat.Xml ? "XML" : "EDIFACT")}. Supply a table: CSV, xlsx or Parquet."
                );
            if (sheets.Count > 1)
            {
                report.Warn($"Only the first sheet was read, of {sheets.Count}.");
            }

            var table = new Table(sheets[0], report.Options.HeaderRow, byTime);
            report.Format ??= table.Sheet.Format;
            table.ApplyMappings(report);
            try
            {
                all.AddRange([.. read(table)]);
            }
            finally
            {
                report.Columns = [.. table.Columns.Select(column => column.Report())];
            }
        });
        return all;
    }

    /// <summary>Finds the table's times, and stops the reading if they have no dates or anything else is open.</summary>
    /// <param name="wanted">What to ask for, such as "dates like 2024-12-25".</param>
    public static TimeColumns RequireDates(Table table, FileReport report, string wanted)
    {
        TimeRoles.Assign(table);
        var times = new TimeColumns(table, report);
        if (!times.HasDate && table.Sample.Length > 0)
        {
            report.Ask($"The columns are unclear: none holds {wanted}. {table.Headings}", Setting.Columns);
        }

        report.ThrowIfOpen();
        return times;
    }

    /// <summary>Whether a row without a time is a header again, a total or a note, and so nothing that would be lost.</summary>
    public static bool IsAside(Rows row, int faulty, IEnumerable<Column> values) =>
        row.ToArray().Take(4).Any(cell => new Label(cell).Has(Terms.Total))
        || (!row[faulty].ContainsAnyInRange('0', '9') && !values.Any(column => NumberParser.LooksLikeNumber(row[column.Index])));
}
