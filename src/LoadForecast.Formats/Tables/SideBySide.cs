namespace LoadForecast.Formats.Tables;

/// <summary>One of several tables that stand side by side, each with times of its own.</summary>
internal sealed class SideBySide(Rows rows, int first, int count) : Rows
{
    private const int MostColumns = 200;

    /// <summary>The sheet's tables. As a rule it has one.</summary>
    public static Table[] Tables(Sheet sheet, int? headerRow)
    {
        var whole = new Table(sheet, headerRow);
        return Split(whole) is [_, _, ..] blocks ? [.. blocks.Select(block => new Table(block, whole.HeaderLine))] : [whole];
    }

    public override void Dispose() => rows.Dispose();

    private static Sheet[] Split(Table table)
    {
        int[] starts = table.HasHeader && table.Columns.Length <= MostColumns ? Starts(table) : [];
        return
        [
            .. starts
                .Zip(starts.Skip(1).Append(table.Columns.Length), (first, end) => (First: first, Count: end - first))
                .Select(
                    (block, at) =>
                        table.Sheet with
                        {
                            Title = $"{table.Sheet.Title} {at + 1}",
                            Block = block,
                            Open = () => new SideBySide(table.Sheet.Open(), block.First, block.Count),
                        }
                ),
        ];
    }

    protected override bool Advance()
    {
        bool isThere = rows.Next();
        (Line, Count) = (rows.Line, Math.Clamp(rows.Count - first, 0, count));
        return isThere;
    }

    protected override ReadOnlySpan<char> Cell(int column) => rows[first + column];

    // A table is some times and then some numbers. A further column of dates opens another if it has the first one's heading, or its length is another.
    private static int[] Starts(Table table)
    {
        Column[] dated = [.. table.Columns.Where(column => column.Mostly(cell => StampParser.Sniff(cell)?.Day is not null))];
        if (dated is not [var left, _, ..])
        {
            return [];
        }

        bool HasNumbers(int from, int to) => table.Columns[from..to].Any(column => column.IsNumeric);
        string Heading(Column column) => table.Header.ElementAtOrDefault(column.Index) ?? "";
        bool EndsEarly(Column column) =>
            column.Cells.SkipWhile(cell => cell != "").ToArray() is [_, _, ..] rest && rest.All(cell => cell == "");

        Column[] openers =
        [
            .. dated
                .Skip(1)
                .Where(
                    (column, before) =>
                        HasNumbers(dated[before].Index, column.Index)
                        && HasNumbers(column.Index, table.Columns.Length)
                        && !column.Label.Has(Terms.Revision)
                        && (
                            Heading(column) == Heading(left)
                            || EndsEarly(left) != EndsEarly(column)
                            || TimeRoles.HasClock(column) && !table.Columns[..column.Index].Any(IsClock)
                        )
                ),
        ];

        // Columns before the time, such as the meter's id, come again with it.
        int Start(Column opener) =>
            left.Index > 0 && table.Header.ElementAtOrDefault(opener.Index - left.Index) == table.Header[0]
                ? opener.Index - left.Index
                : opener.Index;
        return openers is [] || AreInStep(table, left, openers) ? [] : [0, .. openers.Select(Start).Distinct().Order()];
    }

    private static bool IsClock(Column column) =>
        column.Label.Has(Terms.Slot | Terms.Hour)
        || (column.IsNumeric ? column.Label.Has(Terms.Time) : TimeRoles.HasClock(column));

    // With the same time in every row, they are one table.
    private static bool AreInStep(Table table, Column left, Column[] others)
    {
        using Rows row = table.Open();
        while (row.Next())
        {
            foreach (Column other in others)
            {
                if (!row[other.Index].SequenceEqual(row[left.Index]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
