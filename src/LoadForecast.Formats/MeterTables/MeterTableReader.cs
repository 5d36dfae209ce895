using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using LoadForecast.Formats.Tracks;

namespace LoadForecast.Formats.MeterTables;

/// <summary>The one reader of tables of readings. A value takes its meter, time and kind from its row, its heading or the titles.</summary>
internal sealed class MeterTableReader
{
    private const int MostTitleRows = 60;

    private readonly Table _table;
    private readonly FileAccount _account;
    private readonly TimeColumns _timeColumns;
    private readonly ValueColumn[] _values;
    private readonly int[] _headingOf;
    private readonly List<Track>?[] _meterOf;
    private readonly Column? _meterColumn;
    private readonly NumberParser _numbers;
    private readonly RowKinds _kinds;
    private readonly RowMarks _marks;
    private readonly ReadingTimes _times;
    private readonly TrackSet _tracks;
    private readonly List<string[]> _asides = [];
    private string? _titledMeter;
    private int _blocks = 1;

    private MeterTableReader(Table table, FileAccount account, TimeColumns timeColumns, ValueColumn[] values)
    {
        (_table, _account, _timeColumns, _values) = (table, account, timeColumns, values);
        var titles = new TitleFacts(table.Preset?.RowType is null ? table.Titles : []);
        ValueColumn[] headings =
        [
            .. values.DistinctBy(column =>
                (column.Heading, column.Meter is null && column.Time == default ? column.Column.Index : 0)
            ),
        ];
        _headingOf =
        [
            .. values.Select(column =>
                Array.IndexOf(headings, column) is >= 0 and var own
                    ? own
                    : Array.FindIndex(headings, heading => heading.Heading == column.Heading)
            ),
        ];
        (_meterOf, _meterColumn) = (
            new List<Track>?[values.Length],
            Array.Find(table.Columns, column => column.Role == ColumnRole.Meter)
        );
        _numbers = new NumberParser(values.Take(100).SelectMany(column => column.Column.Values), table.Sheet.Separator, account);
        (_kinds, _marks, _times) = (
            new RowKinds(table, headings, titles, account),
            new RowMarks(table, timeColumns.Order, account),
            new ReadingTimes(table, account)
        );
        (_tracks, _titledMeter) = (new TrackSet(table.Name, table.Place) { Zone = timeColumns.Zone(account) }, titles.Meter);
    }

    /// <param name="lack">Why it is not a table of readings, if the result is null.</param>
    public static TrackSet? Read(Table table, FileAccount account, bool isOneOfSeveral, out string? lack)
    {
        if (table.Preset?.Refusal is { } refusal)
        {
            throw new InputException($"{table.Name} is {table.Preset.Name}, which {refusal}.");
        }

        lack =
            isOneOfSeveral && table.Sample.Length < 3 && table.Columns.Length < 10
                ? "It has too few rows to be one of readings."
                : null;
        if (lack is not null || table.Sample.Length == 0)
        {
            return null;
        }

        TimeRoles.ApplyMappings(table, account);
        TimeRoles.Assign(table);
        var times = new TimeColumns(table, account);
        ValueColumn[] across = TimesAcross.Find(table, times);
        foreach (ValueColumn column in across)
        {
            column.Column.Role ??=
                new Label(column.Heading) is var heading && heading.Has(Terms.Status)
                    ? ColumnRole.Ignore
                    : heading.Channel ?? ColumnRole.Import;
        }

        MeterColumns.Assign(table, account);
        bool hasDate = times.HasDate || across.Any(column => column.Time.Start.Day is not null);
        ValueColumn[] values =
            !hasDate ? []
            : across.Length > 0 ? [.. across.Where(column => column.Column.Role != ColumnRole.Ignore)]
            : ValueColumns.Find(table, account);
        if (values.Length == 0)
        {
            lack =
                $"The columns are open: none holds {(hasDate ? "readings of electrical energy" : "dates")}. {TimeRoles.Headings(table)}";
            account.Columns = account.Columns.Count > 0 ? account.Columns : [.. table.Columns.Select(column => column.Account())];
            return null;
        }

        return new MeterTableReader(table, account, times, values).Read();
    }

    private TrackSet Read()
    {
        if (
            _tracks.Zone is null
            && _timeColumns.HasClockTimes
            && _values[0].Time.Start.Offset is null
            && (
                _timeColumns.HasTimeOfDay
                || _values[0].Time != default
                || _table.Sample.Length > 100 && _table.Columns[_timeColumns.Main].Values.Length == 1
            )
        )
        {
            _account.Ask(_timeColumns.ZoneQuestion, Setting.TimeZone);
        }

        // Dates alone are too coarse in any zone, and that is the thing to say.
        _tracks.Zone ??=
            _timeColumns.HasTimeOfDay || _values[0].Time != default || _table.Columns[_timeColumns.Main].Values.Length < 3
                ? null
                : NodaTime.DateTimeZone.Utc;
        using Rows row = _table.Open();
        (int count, int shortRows, int lastShort) = (0, 0, 0);
        int width = _values.Max(column => column.Column.Index) + 1;
        while (row.Next())
        {
            if (_table.Preset?.RowType is { } type && !row[0].Equals(type, StringComparison.OrdinalIgnoreCase))
            {
                _account.Warn($"Line {row.Line} is not a {type} record, and was passed over.");
                continue;
            }

            if (_timeColumns.TryRead(row, out RowTime time) is >= 0 and var faulty)
            {
                SetAside(row, faulty);
                continue;
            }

            TrackKind?[] kinds = _kinds.For(row);
            if (count++ == 0)
            {
                Describe();
            }

            // Rows may leave out blank cells at their ends. Where only the last does, the file was cut short.
            (shortRows, lastShort) = row.Count < width ? (shortRows + 1, row.Line) : (shortRows, 0);
            _table.CheckWidth(row);
            Take(row, time, kinds);
        }

        _account.ThrowIfOpen();
        Finish(count, shortRows == 1 ? lastShort : 0, width);
        return _tracks;
    }

    private void Take(Rows row, in RowTime time, TrackKind?[] kinds)
    {
        ReadOnlySpan<char> id = row[_meterColumn?.Index ?? -1];
        if (id.Equals("total", StringComparison.OrdinalIgnoreCase))
        {
            _account.Assume("The rows whose meter is 'Total' were left out.");
            return;
        }

        _asides.Clear();
        List<Track>? meter = _meterColumn is null ? null : _tracks.Meter(id, row.Line, _meterColumn.Index);
        Mark mark = _marks.Of(row, out bool hasNoData);
        (Reading when, bool isExact) = (default, false);
        for (int i = 0; i < _values.Length; i++)
        {
            ValueColumn column = _values[i];
            if (kinds[_headingOf[i]] is not { } kind)
            {
                continue;
            }

            double value = Number(row, column.Column.Index, kind);
            isExact = when == default || column.Time != default ? _times.TryOf(time, column.Time, out when) : isExact;
            if (!isExact && !double.IsNaN(value))
            {
                throw _table.Fault(
                    row,
                    _timeColumns.Main,
                    $"{InputException.Quote(row[_timeColumns.Main])} is not a date with a time on a full minute. Stamp each reading with the start of its interval."
                );
            }

            Track track = TrackSet.Of(meter ?? (_meterOf[i] ??= MeterOf(column, row.Line)), kind);
            int closing = _times.IsClosingMidnight(when, track) ? NodaTime.NodaConstants.MinutesPerDay : 0;
            _tracks.Add(
                track,
                when with
                {
                    Time = when.Time + closing,
                    Value = hasNoData && value == 0 ? double.NaN : value,
                    Mark = mark,
                    Line = row.Line,
                }
            );
        }
    }

    private List<Track> MeterOf(ValueColumn column, int line) =>
        (column.Meter ?? _titledMeter) is { } id ? _tracks.Meter(id, line, column.Column.Index) : _tracks.UnnamedMeter();

    private double Number(Rows row, int column, TrackKind kind)
    {
        ReadOnlySpan<char> cell = row[column];
        return
            _numbers.TryParse(cell, out double value)
            && (
                double.IsNaN(value)
                || NumberParser.UnitAfter(cell) is var unit
                    && (unit.IsEmpty || Vocabulary.UnitOf(Vocabulary.Fold(unit)) == kind.Unit)
            )
            ? value
            : throw _table.Fault(
                row,
                column,
                $"{InputException.Quote(cell)} is not a usable number, or is not written like the others. Correct it, or leave it blank if it is missing."
            );
    }

    // A row without a time may be a header again, a total, a note or the title of another block. It may not be a reading.
    private void SetAside(Rows row, int faulty)
    {
        string[] cells = row.ToArray();
        if (_table.HasHeader && cells.SequenceEqual(_table.Header, StringComparer.OrdinalIgnoreCase))
        {
            StartBlock();
            return;
        }

        bool isTotal = cells
            .Take(4)
            .Any(cell =>
                new Label(cell) is var label
                && (label.Has(Terms.Total) || label.Words is ["average" or "mean" or "max" or "maximum" or "min" or "minimum"])
            );
        bool hasValue = _values.Any(column => NumberParser.LooksLikeNumber(row[column.Column.Index]));
        bool isTitle = new TitleFacts([cells]).Meter is not null && _meterColumn is null;
        if (
            !isTotal
            && !isTitle
            && (hasValue || row[faulty] is [>= '0' and <= '9', ..] && (cells.Length > 1 || !cells[0].Contains(' ')))
        )
        {
            _account.ThrowIfOpen();
            throw _timeColumns.Fault(row, faulty);
        }

        if (_asides.Count < MostTitleRows)
        {
            _asides.Add(cells);
        }

        _account.Warn(
            $"Line {row.Line} is {(isTotal ? "a total" : "a note")} and no reading, and was passed over: {InputException.Quote(string.Join(' ', cells).Trim())}."
        );
    }

    private void StartBlock()
    {
        var titles = new TitleFacts(_asides);
        if (titles.Meter is not null && titles.Meter != _titledMeter)
        {
            _titledMeter = titles.Meter;
            Array.Clear(_meterOf);
        }
        else if (_asides.Count > 0 && _table.Titles.Length > 0 && _meterColumn is null)
        {
            _kinds.StartBlock(++_blocks, titles);
        }
    }

    private void Describe()
    {
        string layout =
            _values[0].Time.Start.Day is not null ? "dates across the top"
            : _values[0].Time != default ? "a day per row"
            : _values.Any(column => column.Meter is not null) ? "a column per meter"
            : "a row per interval";
        if (_account.Format is null)
        {
            _account.Format = $"{_table.Sheet.Format}, {layout}{(_table.Preset is null ? "" : $" ({_table.Preset.Name})")}";
            Array.ForEach(_values, column => column.Column.Role ??= new Label(column.Heading).Channel ?? ColumnRole.Import);
            _account.Columns = [.. _table.Columns.Select(column => column.Account())];
        }

        string[] unused =
        [
            .. _table
                .Columns.Except(_values.Select(column => column.Column))
                .Where(column => column is { Role: null, IsNumeric: true })
                .Select(column => $"'{column.Shown}'"),
        ];
        if (unused.Length > 0)
        {
            // Where each column is a meter, one that is called "Gas works" may be a meter too.
            string text =
                $"Columns of numbers that were not used: {string.Join(", ", unused.Take(12))}{(unused.Length > 12 ? " and more" : "")}.";
            if (_values[0].Meter is null)
            {
                _account.Assume(text, Setting.Columns);
            }
            else
            {
                _account.Warn(text, Setting.Columns);
            }
        }

        if (_meterColumn is null && _values[0].Meter is null && _titledMeter is not null && _account.Options.MeterId is null)
        {
            _account.Assume(
                $"The meter is {InputException.Quote(_titledMeter)}, as the lines above the header say.",
                Setting.MeterId
            );
        }

        _account.ThrowIfOpen();
    }

    private void Finish(int rows, int cutLine, int width)
    {
        if (cutLine > 0 && _values.Length == 1 && rows > 1)
        {
            throw new InputException(
                $"{_table.Place(cutLine, width - 1)}: the line ends before this column. Check that the file is complete."
            );
        }

        if (cutLine > 0)
        {
            _account.Warn($"The last row, in line {cutLine}, is shorter than the others. Check that the file is complete.");
        }

        if (
            _table.Preset?.RowCountIn is { } column
            && int.TryParse(_table.Titles[0].ElementAtOrDefault(column - 1), CultureInfo.InvariantCulture, out int promised)
            && promised != rows
        )
        {
            _account.Warn(
                $"Its header promises {Wording.Count(promised, "row")}, but there are {rows:N0}. Check that the file is complete."
            );
        }

        _times.Describe(_tracks);
    }
}
