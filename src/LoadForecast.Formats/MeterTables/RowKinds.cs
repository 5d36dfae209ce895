using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>The kind of each of a row's values. It is worked out once for each set of labels, and looked up for the other rows.</summary>
internal sealed class RowKinds(MeterLayout layout, TitleFacts titles, FileReport report)
{
    private const int MostKinds = 1_000_000;

    private readonly Column[] _labels = [.. LabelsOf(layout)];
    private readonly RowKey _key = new(LabelsOf(layout));
    private readonly Recurring<StreamKind?[]> _known = new(MostKinds);
    private TitleFacts _titles = titles;
    private StreamKind?[]? _unlabelled;
    private int _block = 1;
    private long _made;

    /// <summary>Rows from now on are another meter's, whose titles may give another unit.</summary>
    public void Retitle(TitleFacts next)
    {
        if ((next.Unit ?? _titles.Unit, next.Channel) != (_titles.Unit, _titles.Channel))
        {
            _titles = next;
            _unlabelled = null;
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

        _titles = next;
        _unlabelled = null;
        _block = _block + 1;
        _known.Clear();
    }

    /// <summary>A kind for each value column, or null where its values are of no use.</summary>
    public StreamKind?[] For(Rows row) =>
        _labels.Length == 0 ? _unlabelled ??= WorkOut(row) : _known.Find(_key.Of(row)) ?? _known.Add(_key.Of(row), WorkOut(row));

    private static IEnumerable<Column> LabelsOf(MeterLayout layout) =>
        layout.Table.Columns.Where(column => column.Role is ColumnRole.Register or ColumnRole.Unit);

    private StreamKind?[] WorkOut(Rows row)
    {
        _made += Math.Max(layout.Values.Length, 10);
        if (_made > MostKinds)
        {
            throw layout.Table.Fault(
                row,
                _labels.FirstOrDefault()?.Index ?? 0,
                "there are far too many different labels. Say that this column is to be ignored."
            );
        }

        // The columns of a day or of many meters share a kind. Two registers under one heading do not.
        (string, int, bool, bool) Sort(ValueColumn column) =>
            (
                column.Heading,
                layout.HasTimesAcross || column.Meter is not null ? 0 : column.Column.Index,
                column.Rises,
                column.Column.Label.HasFactor
            );
        ValueColumn[] headings = [.. layout.Values.DistinctBy(Sort)];
        var labels = new RowLabels(
            [.. _labels.Select(column => (column, row[column.Index].ToString()))],
            _block,
            layout.Table.Preset
        );
        Dictionary<(string, int, bool, bool), StreamKind?> kinds = headings.ToDictionary(Sort, column =>
            new ValueMeaning(column, headings, labels, _titles, report).Kind(layout.Table.Preset)
        );
        return [.. layout.Values.Select(column => kinds[Sort(column)])];
    }
}
