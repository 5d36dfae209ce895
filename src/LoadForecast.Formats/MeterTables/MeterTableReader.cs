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
    public const int ColumnsSampled = 100;

    // Over two years of five-minute times.
    private const int MostKnownTimes = 250_000;

    private readonly MeterLayout _layout;
    private readonly FileReport _report;
    private readonly NumberParser _numbers;
    private readonly RowKinds _kinds;
    private readonly RowMarks _marks;
    private readonly ReadingTimes _times;
    private readonly Asides _asides;
    private readonly OddRows _oddRows;
    private readonly OddRows _oddValues;
    private readonly double _factor;
    private readonly StreamSet _streams;
    private readonly RowKey _timeCells;
    private readonly Recurring<KnownTime> _knownTimes = new(MostKnownTimes);
    private readonly bool _hasTimesAcross;
    private readonly bool _isTitledCustomer;
    private readonly int _width;

    // Each value column's meter, where the rows name none.
    private readonly List<DataStream>?[] _meterOf;
    private string? _titledMeter;
    private int _rows;
    private int _shortRows;
    private int _lastLine;
    private bool _isLastShort;

    public MeterTableReader(MeterLayout layout, FileReport report)
    {
        _layout = layout;
        _report = report;
        var titles = new TitleFacts(Table.Preset?.RowType is null ? Table.Titles : [], PartNames.Channel(Table.Sheet));
        _numbers = new NumberParser(
            layout.Values.Take(ColumnsSampled).SelectMany(column => column.Column.Values),
            Table.Sheet.Separator,
            report
        );
        _kinds = new RowKinds(layout, titles, report);
        _marks = new RowMarks(Table, layout.Times.Order, report);
        _times = new ReadingTimes(Table, layout.ShownStamps, report);
        _oddRows = new OddRows(report);
        _oddValues = new OddRows(report);
        _factor = report.Options.Factor ?? 1;
        _asides = new Asides(layout, _oddRows, report);
        _streams = new StreamSet(Table.Name, Table.Place)
        {
            Zone = TableZone.Find(Table, layout.Times, report),
            RepeatsAddUp = Table.Preset?.RepeatsAddUp == true,
        };
        _meterOf = new List<DataStream>?[layout.Values.Length];
        _titledMeter = titles.Meter;
        _isTitledCustomer = titles.NamesCustomer;
        _timeCells = new RowKey(layout.Times.Columns);
        _hasTimesAcross = layout.HasTimesAcross;
        _width = layout.Values.Max(column => column.Column.Index) + 1;
    }

    private Table Table => _layout.Table;

    public StreamSet Read()
    {
        using Rows row = Table.Open();
        while (TakeNext(row)) { }

        _asides.End();
        _oddRows.RequireFew(_rows + _asides.OddRows);
        _oddValues.RequireFew(_streams.Readings);
        _report.ThrowIfOpen();

        // Rows may leave out blank cells at their ends. Where only the last does, the file was cut short.
        CheckComplete(_rows, _isLastShort && _shortRows == 1 ? _lastLine : null);
        _times.Describe(_streams);
        return _streams;
    }

    // The runtime optimises a method that is called for each row better than the body of one long loop.
    private bool TakeNext(Rows row)
    {
        if (!row.Next())
        {
            return false;
        }

        if (Table.Preset?.RowType is { } type && !row[0].Equals(type, StringComparison.OrdinalIgnoreCase))
        {
            PassOver(row, type);
        }
        else if ((_knownTimes.Find(_timeCells.Of(row)) ?? ReadTime(row)) is { } time)
        {
            StreamKind?[] kinds = _kinds.For(row);
            if (_rows++ == 0)
            {
                StopIfOpen();
            }

            _isLastShort = row.Count < _width;
            _lastLine = row.Line;
            _shortRows += _isLastShort ? 1 : 0;
            Take(row, time, kinds);
        }

        return true;
    }

    private void PassOver(Rows row, string type) => _report.Warn($"Line {row.Line} is not a {type} record, and was passed over.");

    // Null for a row that has no time.
    private KnownTime? ReadTime(Rows row)
    {
        if (_layout.Times.TryRead(row, out RowTime time) is >= 0 and var faulty)
        {
            StartBlock(_asides.Take(row, faulty, _rows));
            return null;
        }

        return _knownTimes.Add(_timeCells.Of(row), new KnownTime(time));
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

    private void Take(Rows row, KnownTime time, StreamKind?[] kinds)
    {
        Table.CheckWidth(row, _report);
        _asides.Resume();
        ReadOnlySpan<char> id = row[_layout.Meter?.Index ?? -1];
        if (id.Equals("total", StringComparison.OrdinalIgnoreCase))
        {
            _report.Assume("The rows whose meter is 'Total' were left out.");
            return;
        }

        List<DataStream>? meter = _layout.Meter is null ? null : _streams.Meter(id, row.Line, _layout.Meter.Index);
        Mark mark = _marks.Of(row, out bool hasNoData);
        for (int i = 0; i < kinds.Length; i++)
        {
            ValueColumn column = _layout.Values[i];
            if (_hasTimesAcross || (i == 0 && !time.IsSettled))
            {
                Settle(time, column);
            }

            if (kinds[i] is { } kind)
            {
                double value = Number(row, column.Column.Index, kind);
                DataStream stream = StreamSet.Of(meter ?? (_meterOf[i] ??= MeterOf(column, row.Line)), kind);
                if (!time.IsExact && !double.IsNaN(value))
                {
                    SetAsideOffTheMinute(row);
                    return;
                }

                Reading when = time.When;
                int minute = when.Time + (_times.IsClosingMidnight(when, stream) ? NodaConstants.MinutesPerDay : 0);
                value = hasNoData && value == 0 ? double.NaN : value;
                _streams.Add(stream, new Reading(minute, when.Clock, when.Minutes, value, mark, row.Line));
            }
        }
    }

    private void Settle(KnownTime time, ValueColumn column)
    {
        time.IsExact = _times.TryOf(time.Time, column.Time, out Reading when);
        time.When = when;

        // The last row that gives a slot's length gives it for all, so each of them must be heard.
        time.IsSettled = when.Clock != Clock.Slot || time.Time.Minutes == 0;
    }

    private List<DataStream> MeterOf(ValueColumn column, int line)
    {
        string? headed = column.Meter ?? (_titledMeter is null || _isTitledCustomer ? PointInHeadings() : null);
        if (column.Meter is null && (headed ?? _titledMeter) is not null && _report.Options.MeterId is null)
        {
            _report.Assume(
                $"The meter's id was taken from {(headed is null ? "the lines above the header" : "a heading")}.",
                Setting.MeterId
            );
        }

        return (headed ?? _titledMeter) is { } id ? _streams.Meter(id, line, column.Column.Index) : _streams.UnnamedMeter();
    }

    private string? PointInHeadings() =>
        _layout
            .Values.Take(ColumnsSampled)
            .Select(column => Heading.SupplyPointIn(column.Column.Name))
            .OfType<string>()
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    private double Number(Rows row, int column, StreamKind kind)
    {
        ReadOnlySpan<char> cell = row[column];
        ReadOnlySpan<char> unit = NumberParser.UnitAfter(cell);
        return
            _numbers.TryParse(cell, out double value) && (unit.IsEmpty || Vocabulary.UnitOf(Vocabulary.Fold(unit)) == kind.Unit)
            ? value * _factor
            : SetAsideValue(row, column);
    }

    // A number that is written unlike the others may mean that those are misread, so it is never passed over.
    private double SetAsideValue(Rows row, int column)
    {
        const string Remedy = "Correct it, or leave it blank if it is missing.";
        string cell = $"{Table.Place(row.Line, column)}: {InputException.Quote(row[column])}";
        if (!NumberParser.IsRemarkOrFlagged(row[column]))
        {
            throw new InputException($"{cell} is not a usable number, or is not written like the others. {Remedy}");
        }

        _oddValues.Add($"{cell} is not a plain number.", Remedy, _streams.Readings);
        return double.NaN;
    }

    private void SetAsideOffTheMinute(Rows row)
    {
        int main = _layout.Times.Main;
        if (_layout.Times.SecondsApart is > 0 and < 60 and var seconds)
        {
            throw new InputException(
                $"{Table.Name}: its rows are {Wording.Count(seconds, "second")} apart, and an interval is at least a minute. Add the readings up to 1 to 60 minutes first."
            );
        }

        _oddRows.Add(
            $"{Table.Place(row.Line, main)}: {InputException.Quote(row[main])} is not a date with a time on a full minute.",
            "Stamp each reading with the start of its interval.",
            _rows
        );
    }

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
