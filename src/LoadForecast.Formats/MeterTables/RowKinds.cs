using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>The kind of each of a row's values. It is worked out once for each set of labels, and looked up for the other rows.</summary>
internal sealed class RowKinds(MeterLayout layout, TitleFacts titles, FileReport report)
{
    private const int MostKinds = 1_000_000;

    private readonly Column[] _labels =
    [
        .. layout.Table.Columns.Where(column => column.Role is ColumnRole.Register or ColumnRole.Unit),
    ];
    private readonly Dictionary<string, StreamKind?[]> _known = [];
    private char[] _key = new char[1024];
    private TitleFacts _titles = titles;
    private StreamKind?[]? _unlabelled;
    private int _block = 1;
    private long _made;

    /// <summary>Rows from now on are another meter's, whose titles may give another unit.</summary>
    public void Retitle(TitleFacts next)
    {
        if ((next.Unit ?? _titles.Unit, next.Channel) != (_titles.Unit, _titles.Channel))
        {
            (_titles, _unlabelled) = (next, null);
            _known.Clear();
        }
    }

    /// <summary>Rows from now on are another block of the same meter. Its number may be all that tells it from the others.</summary>
    public void StartBlock(TitleFacts next)
    {
        if (_block == 1 && _unlabelled is [{ } first])
        {
            first.Label = "block 1";
            report.Registers[first.Label] = Enum.Parse<ColumnRole>($"{first.Channel}");
        }

        (_titles, _unlabelled, _block) = (next, null, _block + 1);
        _known.Clear();
    }

    /// <summary>A kind for each value column, or null where its values are of no use.</summary>
    public StreamKind?[] For(Rows row)
    {
        if (_labels.Length == 0)
        {
            return _unlabelled ??= WorkOut(row);
        }

        int length = 0;
        foreach (Column column in _labels)
        {
            int written;
            while (!_key.AsSpan(length).TryWrite($"{row[column.Index]}\n", out written))
            {
                Array.Resize(ref _key, 2 * _key.Length);
            }

            length += written;
        }

        var byLabels = _known.GetAlternateLookup<ReadOnlySpan<char>>();
        return byLabels.TryGetValue(_key.AsSpan(0, length), out StreamKind?[]? kinds)
            ? kinds
            : byLabels[_key.AsSpan(0, length)] = WorkOut(row);
    }

    private StreamKind?[] WorkOut(Rows row)
    {
        if ((_made += Math.Max(layout.Values.Length, 10)) > MostKinds)
        {
            throw layout.Table.Fault(
                row,
                _labels.FirstOrDefault()?.Index ?? 0,
                "there are far too many different labels. Say that this column is to be ignored."
            );
        }

        // The columns of a day or of many meters share a kind. Two registers under one heading do not.
        (string, int) Sort(ValueColumn column) =>
            (column.Heading, layout.HasTimesAcross || column.Meter is not null ? 0 : column.Column.Index);
        ValueColumn[] headings = [.. layout.Values.DistinctBy(Sort)];
        var labels = new RowLabels(
            [.. _labels.Select(column => (column, row[column.Index].ToString()))],
            _block,
            layout.Table.Preset
        );
        Dictionary<(string, int), StreamKind?> kinds = headings.ToDictionary(Sort, column =>
            new ValueMeaning(column, headings, labels, _titles, report).Kind(layout.Table.Preset)
        );
        return [.. layout.Values.Select(column => kinds[Sort(column)])];
    }
}
