using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Context;

/// <summary>A local date on each row, or a first and a last. A calendar of all days has a column that marks the holidays.</summary>
public static class HolidayFile
{
    private const int LongestHoliday = 100;

    public static IReadOnlyList<LocalDate> Read(Stream content, FileReport report) =>
        [.. ContextTables.Read(content, report, byTime: true, table => Days(table, report)).Distinct()];

    internal static Column? Flag(Table table) =>
        Array.Find(table.Columns, column =>
            column.Label.Words.Intersect(["holiday", "holidays", "feiertag", "ferie", "festivo", "feestdag"]).Any()
            && column.Values.Any(IsNo)
        );

    private static bool IsNo(string cell) => cell.ToLowerInvariant() is "0" or "0.0" or "false" or "no" or "n" or "nein" or "non";

    private static IEnumerable<LocalDate> Days(Table table, FileReport report)
    {
        TimeColumns times = ContextTables.RequireDates(table, report, "dates like 2024-12-25");
        if (table.Sample is [])
        {
            report.Warn("It has a header but no holidays. Add a row for each date.");
        }

        Column? flag = Flag(table);
        if (flag is not null)
        {
            report.Assume($"Only the days that column '{flag.Shown}' marks were taken for holidays.");
        }

        using Rows row = table.Open();
        while (row.Next())
        {
            if (times.TryRead(row, out RowTime time) is >= 0 and var faulty)
            {
                if (row.Filled > 1 && row[faulty].IsEmpty || !ContextTables.IsAside(row, faulty, []))
                {
                    throw times.Fault(row, faulty);
                }

                report.Warn($"Line {row.Line} has no date, and was passed over.");
                continue;
            }

            if (flag is not null && (row[flag.Index].IsEmpty || IsNo(row[flag.Index].ToString())))
            {
                continue;
            }

            int first = time.Start.Day ?? time.End.Day ?? throw times.Fault(row, times.Main);
            int count = (time.End.Day ?? first) - first + 1;
            foreach (
                int day in count is > 0 and <= LongestHoliday
                    ? Enumerable.Range(first, count)
                    : throw table.Fault(
                        row,
                        times.Main,
                        $"the holiday ends before it starts, or lasts over {LongestHoliday} days. Correct its dates."
                    )
            )
            {
                yield return Stamp.DateOf(day);
            }
        }
    }
}
