using static LoadForecast.Formats.Tables.ThriftShape;

namespace LoadForecast.Formats.Tables;

/// <summary>The structures of parquet.thrift, with exactly the fields that Parquet.Net 6.1 knows.</summary>
internal static class ParquetShapes
{
    /// <summary>The fields that are looked at.</summary>
    public static readonly ThriftShape Children = Number,
        PageKind = Number,
        UnpackedSize = Number,
        PackedSize = Number,
        Entries = Number,
        LevelBytes = Number,
        IsPacked = Flag;

    /// <summary>A data page's counts, in the format's first and second version.</summary>
    public static readonly (ThriftShape Values, ThriftShape Nulls, ThriftShape Encoding) First = (Number, Number, Number),
        Second = (Number, Number, Number);

    private static readonly ThriftShape Empty = Struct();
    private static readonly ThriftShape Statistics = Struct(Text, Text, Number, Number, Text, Text, Flag, Flag);
    private static readonly ThriftShape KeyValues = List(Struct(Text, Text));
    private static readonly ThriftShape Time = Struct(Flag, Struct(Empty, Empty, Empty));
    private static readonly ThriftShape Cipher = Struct(Text, Text, Flag);

    private static readonly ThriftShape LogicalType = Struct([
        .. Enumerable.Repeat(Empty, 4),
        Struct(Number, Number),
        Empty,
        Time,
        Time,
        null,
        Struct(Tiny, Flag),
        .. Enumerable.Repeat(Empty, 5),
        Struct(Tiny),
        Struct(Text),
        Struct(Text, Number),
    ]);

    private static readonly ThriftShape ColumnMetaData = Struct([
        Number,
        List(Number),
        List(Text),
        .. Numbers(4),
        KeyValues,
        .. Numbers(3),
        Statistics,
        List(Struct(Numbers(3))),
        .. Numbers(2),
        Struct(Number, List(Number), List(Number)),
        Struct(Struct([.. Enumerable.Repeat(Real, 8)]), List(Number)),
    ]);

    private static readonly ThriftShape SchemaElement = Struct([.. Numbers(3), Text, Children, .. Numbers(4), LogicalType]);
    private static readonly ThriftShape ColumnChunk = Struct([
        Text,
        Number,
        ColumnMetaData,
        .. Numbers(4),
        Struct(Empty, Struct(List(Text), Text)),
        Text,
    ]);
    private static readonly ThriftShape RowGroup = Struct([
        List(ColumnChunk),
        .. Numbers(2),
        List(Struct(Number, Flag, Flag)),
        .. Numbers(3),
    ]);

    public static ThriftShape Footer { get; } =
        Struct(
            Number,
            List(SchemaElement),
            Number,
            List(RowGroup),
            KeyValues,
            Text,
            List(Struct(Empty)),
            Struct(Cipher, Cipher),
            Text
        );

    public static ThriftShape PageHeader { get; } =
        Struct(
            PageKind,
            UnpackedSize,
            PackedSize,
            Number,
            Struct(First.Values, First.Encoding, Number, Number, Statistics),
            Empty,
            Struct(Entries, Number, Flag),
            Struct(Second.Values, Second.Nulls, Number, Second.Encoding, LevelBytes, Number, IsPacked, Statistics)
        );

    private static ThriftShape[] Numbers(int count) => [.. Enumerable.Repeat(Number, count)];
}
