using LoadForecast.App.Commands;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.App.Terminal;

/// <summary>What <c>inspect</c> prints.</summary>
internal static class Inspection
{
    private const int MostRows = 40;
    private const int MostColumns = 16;

    public static void Print(FileReport report)
    {
        if (report is { Format: null, Columns: [] })
        {
            return;
        }

        Console.WriteLine($"{report.Name}: {report.Format ?? "a table"}");
        Table(
            ["Column", "Read as", "Example"],
            [.. report.Columns.Select(column => new[] { column.Name, $"{column.Role}".ToLowerInvariant(), column.Example })],
            MostColumns
        );
        Table(
            [
                "Meter",
                "Register",
                "Holds",
                "Minutes",
                "Readings",
                "Blank",
                "Estimated",
                "First start (UTC)",
                "Last start (UTC)",
                "Total",
            ],
            [
                .. report.Streams.Select(stream =>
                    new[]
                    {
                        stream.Meter,
                        stream.Register,
                        stream.LeftOut is null ? stream.Holds : $"{stream.Holds} (left out)",
                        stream.Minutes.Count > 3
                            ? $"{stream.Minutes[0]} to {stream.Minutes[^1]}"
                            : string.Join("+", stream.Minutes),
                        $"{stream.Readings:N0}",
                        $"{stream.Blanks:N0}",
                        $"{stream.Estimated:N0}",
                        $"{stream.FirstStart:yyyy-MM-dd HH:mm}",
                        $"{stream.LastStart:yyyy-MM-dd HH:mm}",
                        $"{stream.Total:0.###} {stream.Unit}",
                    }
                ),
            ],
            MostRows
        );
        foreach (Note note in report.Notes.Where(note => note.Kind != NoteKind.Question).OrderBy(note => note.Kind))
        {
            string kind = note.Kind == NoteKind.Warning ? "Warning" : "Assumed";
            Console.WriteLine($"{kind}: {InputFiles.InWords(note)}");
        }

        Console.WriteLine();
    }

    public static void Print(Channel channel, (string Meter, MeterQuality Quality)[] meters)
    {
        if (meters is [])
        {
            return;
        }

        string name = channel.ToString().ToLowerInvariant();
        double completeness = meters.Average(meter => meter.Quality.Completeness);
        int withFindings = meters.Count(meter => meter.Quality.Findings.Count > 0);
        Console.WriteLine(
            $"Quality of {name}: {Wording.Count(meters.Length, "meter")}, {completeness * 100:0.#}% complete, {withFindings:N0} with findings."
        );
        Table(
            ["Meter", "Complete", "Findings"],
            [
                .. meters
                    .OrderByDescending(meter => meter.Quality.Findings.Count)
                    .Select(meter =>
                        new[]
                        {
                            meter.Meter,
                            $"{Math.Floor(meter.Quality.Completeness * 1000) / 10:0.#}%",
                            meter.Quality.Findings is []
                                ? "None"
                                : string.Join(
                                    ' ',
                                    meter.Quality.Findings.Select(finding => $"{finding.Title}: {finding.Description}")
                                ),
                        }
                    ),
            ],
            MostRows
        );
    }

    private static void Table(string[] headers, string[][] rows, int most)
    {
        if (rows.Length > 0)
        {
            TextTable.Print(headers, rows.Take(most).Select(row => row.Select(InputException.Printable).ToArray()));
        }

        if (rows.Length > most)
        {
            Console.WriteLine($"... and {rows.Length - most:N0} more.");
        }
    }
}
