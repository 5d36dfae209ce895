using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.MeterTables;

/// <summary>The one reader of tables of readings. A value takes its meter, time and kind from its row, its heading or the titles.</summary>
internal sealed class MeterTableReader
{
    private const int ColumnsSampled = 100;

    private readonly MeterLayout _layout;
    private readonly FileReport _report;
    private readonly NumberParser _numbers;
    private readonly RowKinds _kinds;
    private readonly RowMarks _marks;
    private readonly ReadingTimes _times;
    private readonly Asides _asides;
    private readonly StreamSet _streams;

    // Each value column's meter, where the rows name none.
    private readonly List<DataStream>?[] _meterOf;
    private string? _titledMeter;

    public MeterTableReader(MeterLayout layout, FileReport report)
    {
        (_layout, _report) = (layout, report);
        var titles = new TitleFacts(Table.Preset?.RowType is null ? Table.Titles : [], PartNames.Channel(Table.Sheet));
        _numbers = new NumberParser(
            layout.Values.Take(ColumnsSampled).SelectMany(column => column.Column.Values),
            Table.Sheet.Separator,
            report
        );
        _kinds = new RowKinds(layout, titles, report);
        _marks = new RowMarks(Table, layout.Times.Order, report);
        _times = new ReadingTimes(Table, report);
        _asides = new Asides(layout, report);
        _streams = new StreamSet(Table.Name, Table.Place) { Zone = TableZone.Find(Table, layout.Times, report) };
        (_meterOf, _titledMeter) = (new List<DataStream>?[layout.Values.Length], titles.Meter);
    }

    private Table Table => _layout.Table;

    public StreamSet Read()
    {
        using Rows row = Table.Open();
        (int rows, int shortRows, bool isLastShort, int lastLine) = (0, 0, false, 0);
        int width = _layout.Values.Max(column => column.Column.Index) + 1;
        while (row.Next())
        {
            if (Table.Preset?.RowType is { } type && !row[0].Equals(type, StringComparison.OrdinalIgnoreCase))
            {
                _report.Warn($"Line {row.Line} is not a {type} record, and was passed over.");
            }
            else if (_layout.Times.TryRead(row, out RowTime time) is >= 0 and var faulty)
            {
                StartBlock(_asides.Take(row, faulty));
            }
            else
            {
                StreamKind?[] kinds = _kinds.For(row);
                if (rows++ == 0)
                {
                    StopIfOpen();
                }

                (isLastShort, lastLine) = (row.Count < width, row.Line);
                shortRows += isLastShort ? 1 : 0;
                Take(row, time, kinds);
            }
        }

        _asides.Report();
        _report.ThrowIfOpen();

        // Rows may leave out blank cells at their ends. Where only the last does, the file was cut short.
        CheckComplete(rows, isLastShort && shortRows == 1 ? lastLine : null);
        _times.Describe(_streams);
        return _streams;
    }

    // By the first row all that the layout leaves open is known, and a large file need not be read to ask it.
    private void StopIfOpen()
    {
        _layout.Describe(_report);
        _asides.CheckTitles();
        if (_streams.Zone is null && _layout.NeedsZone)
        {
            _report.Ask(_layout.Times.ZoneQuestion, Setting.TimeZone);
        }

        _report.ThrowIfOpen();
    }

    private void Take(Rows row, in RowTime time, StreamKind?[] kinds)
    {
        Table.CheckWidth(row);
        _asides.Resume();
        ReadOnlySpan<char> id = row[_layout.Meter?.Index ?? -1];
        if (id.Equals("total", StringComparison.OrdinalIgnoreCase))
        {
            _report.Assume("The rows whose meter is 'Total' were left out.");
            return;
        }

        List<DataStream>? meter = _layout.Meter is null ? null : _streams.Meter(id, row.Line, _layout.Meter.Index);
        Mark mark = _marks.Of(row, out bool hasNoData);
        (Reading when, bool isExact) = (default, false);
        for (int i = 0; i < kinds.Length; i++)
        {
            ValueColumn column = _layout.Values[i];
            if (i == 0 || _layout.HasTimesAcross)
            {
                isExact = _times.TryOf(time, column.Time, out when);
            }

            if (kinds[i] is { } kind)
            {
                double value = Number(row, column.Column.Index, kind);
                DataStream stream = StreamSet.Of(meter ?? (_meterOf[i] ??= MeterOf(column, row.Line)), kind);
                _streams.Add(
                    stream,
                    when with
                    {
                        Time =
                            isExact || double.IsNaN(value)
                                ? when.Time + (_times.IsClosingMidnight(when, stream) ? NodaConstants.MinutesPerDay : 0)
                                : throw OffTheMinute(row),
                        Value = hasNoData && value == 0 ? double.NaN : value,
                        Mark = mark,
                        Line = row.Line,
                    }
                );
            }
        }
    }

    private List<DataStream> MeterOf(ValueColumn column, int line)
    {
        if (column.Meter is null && _titledMeter is not null && _report.Options.MeterId is null)
        {
            _report.Assume("The meter's id was taken from the lines above the header.", Setting.MeterId);
        }

        return (column.Meter ?? _titledMeter) is { } id ? _streams.Meter(id, line, column.Column.Index) : _streams.UnnamedMeter();
    }

    private double Number(Rows row, int column, StreamKind kind)
    {
        ReadOnlySpan<char> cell = row[column];
        ReadOnlySpan<char> unit = NumberParser.UnitAfter(cell);
        return
            _numbers.TryParse(cell, out double value) && (unit.IsEmpty || Vocabulary.UnitOf(Vocabulary.Fold(unit)) == kind.Unit)
            ? value
            : throw Table.Fault(
                row,
                column,
                $"{InputException.Quote(cell)} is not a usable number, or is not written like the others. Correct it, or leave it blank if it is missing."
            );
    }

    private InputException OffTheMinute(Rows row) =>
        Table.Fault(
            row,
            _layout.Times.Main,
            $"{InputException.Quote(row[_layout.Times.Main])} is not a date with a time on a full minute. Stamp each reading with the start of its interval."
        );

    private void StartBlock(TitleFacts? titles)
    {
        if (titles?.Meter is { } meter && meter != _titledMeter)
        {
            _titledMeter = meter;
            Array.Clear(_meterOf);
            _kinds.Retitle(titles);
        }
        else if (titles is not null && Table.Titles.Length > 0)
        {
            _kinds.StartBlock(titles);
        }
    }

    private void CheckComplete(int rows, int? cutLine)
    {
        if (cutLine is { } line && _layout.Values is [var only] && rows > 1)
        {
            throw new InputException(
                $"{Table.Place(line, only.Column.Index)}: the line ends before this column. Check that the file is complete."
            );
        }

        if (cutLine is not null)
        {
            _report.Warn($"The last row, in line {cutLine}, is shorter than the others. Check that the file is complete.");
        }

        string? promise = Table.Preset?.RowCountIn is { } column ? Table.Titles[0].ElementAtOrDefault(column - 1) : null;
        if (int.TryParse(promise, CultureInfo.InvariantCulture, out int promised) && promised != rows)
        {
            _report.Warn(
                $"Its header promises {Wording.Count(promised, "row")}, but there are {rows:N0}. Check that the file is complete."
            );
        }
    }
}
