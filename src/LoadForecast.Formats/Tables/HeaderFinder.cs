namespace LoadForecast.Formats.Tables;

/// <summary>Tells a table's header from the titles above it. Each answer is the header's row, or -1, and the first row of data.</summary>
internal static class HeaderFinder
{
    private const int Reach = 3;
    private const int MostTitles = 60;
    private const int ColumnsSearched = 30;

    public static (int Header, int First) ByTimes(string[][] rows)
    {
        // Dates may run across the top instead of down the side.
        int across = Array.FindIndex(rows, 0, Math.Min(rows.Length, MostTitles), IsMostlyDates);
        if (across >= 0 && !rows.Skip(across + 1).Take(1).Any(IsMostlyDates))
        {
            return (across, across + 1);
        }

        bool[] isData = Enumerable
            .Range(0, Math.Min(rows.Max(row => row.Length), ColumnsSearched))
            .Select(column =>
                Array.ConvertAll(rows, row => column < row.Length && StampParser.Sniff(row[column])?.Day is not null)
            )
            .MaxBy(dates => dates.Count(true))!;
        if (isData.Count(true) * 5 < rows.Length && rows.Length > 2 * MostTitles || !isData.Contains(true))
        {
            isData = Array.ConvertAll(rows, row =>
                row.Count(cell => NumberParser.LooksLikeNumber(cell)) * 2 >= row.Length && Known(row) == 0
            );
        }

        // A title may have a date where the data has them, but not a number beside it.
        int firstReading = Enumerable.Range(0, rows.Length).FirstOrDefault(at => isData[at] && HasNumber(rows[at]), rows.Length);
        bool hasData = isData.Contains(true);
        int width = Filled(rows[Math.Min(firstReading, rows.Length - 1)]);
        int header = Enumerable
            .Range(0, Math.Min(firstReading, MostTitles))
            .Where(at => !isData[at] && (!hasData || isData.Skip(at + 1).Take(Reach).Contains(true)))
            .Where(at => !isData.Take(at).Contains(true) || Known(rows[at]) > 1)
            .Where(at =>
                at == 0
                || !IsUnits(rows[at])
                || Filled(rows[at - 1]) < Math.Max(Filled(rows[at]), 2)
                || Filled(rows[at - 1]) > width + 1
            )
            .OrderByDescending(at => Math.Min(Filled(rows[at]), Math.Max(width - 1, 2)))
            .ThenByDescending(at => !HasNumber(rows[at]))
            // A small table of facts may stand above, with a header of its own.
            .ThenByDescending(at => at > 1 && HasNumber(rows[at - 1]) && isData.ElementAtOrDefault(at + 1))
            .ThenByDescending(at => Math.Min(Known(rows[at]), hasData ? 2 : int.MaxValue))
            .ThenByDescending(at => hasData ? at : -at)
            .FirstOrDefault(-1);
        int first = Array.IndexOf(isData, true, header + 1);
        if (
            header < 0
            || (
                first >= 0
                && Filled(rows[header]) * 2 <= Filled(rows[first])
                && Filled(rows[header]) == 1
                && Known(rows[header]) == 0
            )
        )
        {
            return (-1, Math.Max(first, 0));
        }

        return (header, header + 1 < rows.Length && !isData[header + 1] && IsUnits(rows[header + 1]) ? header + 2 : header + 1);
    }

    /// <summary>The header is where the user says, and a row of units may follow it.</summary>
    public static (int Header, int First) At(string[][] rows, int header) =>
        (
            header,
            header >= 0
            && header + 1 < rows.Length
            && IsUnits(rows[header + 1])
            && !rows[header + 1].Any(cell => StampParser.LooksLikeTime(cell))
                ? header + 2
                : header + 1
        );

    public static (int Header, int First) ByMeters(string[][] rows)
    {
        int width = rows.CountBy(Filled).MaxBy(count => (count.Value, count.Key)).Key;
        int[] wide =
        [
            .. Enumerable.Range(0, Math.Min(rows.Length, MostTitles)).Where(at => Filled(rows[at]) >= Math.Min(width, 2)),
        ];
        int header = wide.Where(at => rows[at].Any(cell => new Label(cell).IsOnly(Terms.AnyMeter)))
            .FirstOrDefault(wide.FirstOrDefault());
        return (header, header + 1);
    }

    /// <summary>Headings that repeat, or are missing, are told apart by the row above. A merged cell there covers several.</summary>
    public static string[] Joined(string[] above, string[] header)
    {
        if (
            above.Skip(1).Count(cell => cell != "") < 2
            || header.Distinct().Count() == header.Length
            || above.Length > header.Length
        )
        {
            return header;
        }

        var joined = new string[header.Length];
        string group = "";
        for (int column = 0; column < header.Length; column++)
        {
            group = above.ElementAtOrDefault(column) is { Length: > 0 } cell ? cell : group;
            joined[column] = column == 0 ? header[0] : $"{group} {header[column]}".Trim();
        }

        return joined;
    }

    private static bool IsMostlyDates(string[] row) =>
        row.Length > 4
        && row.Skip(1).Take(ColumnsSearched).Count(cell => StampParser.Sniff(cell)?.Day is not null) * 4
            >= Math.Min(row.Length - 1, ColumnsSearched) * 3;

    private static int Filled(string[] row) => row.Length - row.Count("");

    private static bool HasNumber(string[] row) => row.Take(ColumnsSearched).Any(cell => NumberParser.LooksLikeNumber(cell));

    private static int Known(string[] row) =>
        row.Take(ColumnsSearched)
            .Count(cell =>
                cell.Any(char.IsLetter)
                && !NumberParser.IsMissing(cell)
                && new Label(cell) is { Rest: "" } and ({ Terms: not Terms.None } or { Unit: not null })
            );

    private static bool IsUnits(string[] row) =>
        row.Take(ColumnsSearched)
            .Any(cell => cell is ['(' or '[' or '°', ..] || new Label(cell) is { Unit: not null, Terms: Terms.None, Rest: "" })
        && !HasNumber(row)
        && !row.Take(ColumnsSearched)
            .Any(cell => cell is not ['(' or '[', ..] && new Label(cell).Has(Terms.Time | Terms.Start | Terms.End));
}
