using Spectre.Console;

namespace LoadForecast.App.Terminal;

internal static class TextTable
{
    private const int RedirectedWidth = 160;

    /// <summary>Prints to standard output. Cells are plain text, never markup.</summary>
    public static void Print(string[] headers, IEnumerable<string[]> rows, bool numeric = false)
    {
        Table table = new Table().Border(TableBorder.Simple);
        foreach ((int index, string header) in headers.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(header, new Style(decoration: Decoration.Bold)))
                {
                    Alignment = numeric && index > 0 ? Justify.Right : Justify.Left,
                    NoWrap = index == 0,
                    Padding = new Padding(0, 0, 1, 0),
                }
            );
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        if (Console.IsOutputRedirected || console.Profile.Width <= 0)
        {
            console.Profile.Width = RedirectedWidth;
        }

        console.Write(table);
    }
}
