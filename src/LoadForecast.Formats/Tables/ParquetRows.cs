using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Formats.Files;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace LoadForecast.Formats.Tables;

/// <summary>A Parquet file, with its column names as the first row. One row group is in memory at a time.</summary>
internal sealed class ParquetRows : Rows
{
    private readonly string _name;
    private readonly Stream _content;
    private readonly ParquetSizes _sizes;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly ReadOnlyMemory<char>[] _cells;
    private RawColumnData[] _group = [];
    private Func<ReadOnlyMemory<char>>[] _columns = [];
    private int _groupsRead;
    private long _rowsLeft;
    private long _checkedTo = long.MaxValue;

    public ParquetRows(SourceFile file)
    {
        _name = file.Name;
        _content = file.Open();
        _sizes = new ParquetSizes(_content, file);
        _reader = Guarded(() =>
        {
            _sizes.CheckFooter();
            return ParquetReader.CreateAsync(new WatchedStream(_content, RequireChecked)).GetAwaiter().GetResult();
        });
        _fields = Guarded(() => _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray());
        _cells = [.. _fields.Select(field => field.Name.AsMemory())];
        Count = _fields.Length;
    }

    public override void Dispose()
    {
        Array.ForEach(_group, column => column.Dispose());
        _content.Dispose();
    }

    protected override bool Advance() => ++Line == 1 || Guarded(NextRow);

    protected override ReadOnlySpan<char> Cell(int column) => _cells[column].Span.Trim();

    // Timestamps are instants unless the file says that they are clock times.
    private static string? FormatOf(DataField field) =>
        field.SchemaElement switch
        {
            { ConvertedType: Parquet.Meta.ConvertedType.DATE } or { LogicalType.DATE: not null } => "yyyy-MM-dd",
            { LogicalType.TIMESTAMP.IsAdjustedToUTC: false } => "s",
            _ => "u",
        };

    private static Func<ReadOnlyMemory<char>> Cursor(RawColumnData column, DataField field) =>
        column switch
        {
            RawColumnData<ReadOnlyMemory<char>> texts => Cursor(texts, field, text => text),
            RawColumnData<DateTime> times => Formatted(times, field, FormatOf(field)),
            RawColumnData<DateOnly> dates => Formatted(dates, field, "O"),
            RawColumnData<TimeOnly> clocks => Formatted(clocks, field, "HH:mm:ss"),
            RawColumnData<TimeSpan> clocks => Formatted(clocks, field, "c"),
            RawColumnData<long> clocks when field.SchemaElement?.LogicalType?.TIME is { } time => Cursor(clocks, field, clock =>
                Clock(clock, time.Unit)
            ),
            RawColumnData<int> clocks when field.SchemaElement?.LogicalType?.TIME is { } time => Cursor(clocks, field, clock =>
                Clock(clock, time.Unit)
            ),
            RawColumnData<double> numbers => Formatted(numbers, field),
            RawColumnData<float> numbers => Formatted(numbers, field),
            RawColumnData<decimal> numbers => Formatted(numbers, field),
            RawColumnData<long> numbers => Formatted(numbers, field),
            RawColumnData<ulong> numbers => Formatted(numbers, field),
            RawColumnData<int> numbers => Formatted(numbers, field),
            RawColumnData<uint> numbers => Formatted(numbers, field),
            RawColumnData<short> numbers => Formatted(numbers, field),
            RawColumnData<ushort> numbers => Formatted(numbers, field),
            RawColumnData<byte> numbers => Formatted(numbers, field),
            RawColumnData<sbyte> numbers => Formatted(numbers, field),
            RawColumnData<Guid> ids => Formatted(ids, field),
            RawColumnData<bool> flags => Cursor(flags, field, flag => flag.ToString().AsMemory()),
            RawColumnData<ReadOnlyMemory<byte>> bytes => Cursor(bytes, field, text =>
                System.Text.Encoding.UTF8.GetString(text.Span).AsMemory()
            ),
            _ => () => default,
        };

    private static ReadOnlyMemory<char> Clock(long sinceMidnight, Parquet.Meta.TimeUnit unit)
    {
        long perSecond = unit switch
        {
            { NANOS: not null } => 1_000_000_000,
            { MICROS: not null } => 1_000_000,
            _ => 1000,
        };
        return TimeSpan.FromSeconds(sinceMidnight / perSecond).ToString("c", CultureInfo.InvariantCulture).AsMemory();
    }

    private static Func<ReadOnlyMemory<char>> Formatted<T>(RawColumnData<T> column, DataField field, string? format = null)
        where T : struct, ISpanFormattable
    {
        var buffer = new char[48];
        return Cursor(column, field, value =>
            buffer.AsMemory(0, value.TryFormat(buffer, out int length, format, CultureInfo.InvariantCulture) ? length : 0)
        );
    }

    // Nulls are not among the values. The definition levels say which rows have one.
    private static Func<ReadOnlyMemory<char>> Cursor<T>(
        RawColumnData<T> column,
        DataField field,
        Func<T, ReadOnlyMemory<char>> text
    )
        where T : struct
    {
        int row = 0;
        int value = 0;
        return () => field.MaxDefinitionLevel > 0 && column.DefinitionLevels[row++] == 0 ? default : text(column.Values[value++]);
    }

    private bool NextRow()
    {
        while (_rowsLeft <= 0)
        {
            if (_groupsRead == _reader.RowGroupCount)
            {
                return false;
            }

            ReadGroup();
        }

        _rowsLeft--;
        for (int column = 0; column < _columns.Length; column++)
        {
            _cells[column] = _columns[column]();
        }

        return true;
    }

    private void ReadGroup()
    {
        Array.ForEach(_group, column => column.Dispose());
        _group = [];
        using ParquetRowGroupReader group = _reader.OpenRowGroupReader(_groupsRead++);
        if (
            group.RowCount > FileLimits.CellsAtOnce / Math.Max(Count, 1)
            || group.RowGroup.Columns.Any(column => column.MetaData?.NumValues > FileLimits.CellsAtOnce)
        )
        {
            throw new InputException(
                $"{_name} has a row group of over {FileLimits.CellsAtOnce:N0} cells. Write it with smaller row groups."
            );
        }

        long[] ends = _sizes.CheckGroup(_fields.Select(field => (field, group.GetMetadata(field)!.MetaData!)));
        RawColumnData Read(DataField field, int column)
        {
            _checkedTo = ends[column];
            return group.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult();
        }

        _group = [.. _fields.Select(Read)];
        (_columns, _rowsLeft) = ([.. _group.Zip(_fields, Cursor)], Count == 0 ? 0 : group.RowCount);
    }

    private void RequireChecked(ReadOnlySpan<byte> read, long position)
    {
        if (position > _checkedTo)
        {
            throw new InvalidDataException("A column's pages hold fewer values than they declare.");
        }
    }

    // The library shows damage as whatever exception it happens to run into.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception cause) when (cause is not (InputException or OperationCanceledException))
        {
            throw new InputException($"{_name} is a Parquet file that is damaged or cut short. Export or copy it again.", cause);
        }
    }
}
