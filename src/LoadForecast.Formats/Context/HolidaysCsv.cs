using LoadForecast.Core;
using LoadForecast.Formats.Csv;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Formats.Context;

/// <summary>A column <c>date</c> of local dates.</summary>
public static class HolidaysCsv
{
    public static IReadOnlyList<LocalDate> Read(Stream stream, string name) => CsvTable.Read(stream, name, ["date"], table =>
        {
            int column = table.IndexOf("date");
            List<LocalDate> days = [];
            while (table.NextRow())
            {
                days.Add(
                    LocalDatePattern.Iso.Parse(table.Text(column).ToString()).TryGetValue(default, out LocalDate day)
                        ? day
                        : throw table.Fault(
                            column,
                            $"{InputException.Quote(table.Text(column))} is not a date. Write it like 2013-12-25."
                        )
                );
            }

            return days;
        });

    public static void Write(TextWriter writer, IEnumerable<LocalDate> days) =>
        writer.Write(string.Concat(days.Order().Select(LocalDatePattern.Iso.Format).Prepend("date").Select(line => $"{line}\n")));
}
