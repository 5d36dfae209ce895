namespace LoadForecast.Formats.Tables;

/// <summary>What a part of a Parquet file's metadata consists of, in Thrift's compact protocol.</summary>
/// <param name="parts">A list's element, or a structure's fields from number 1 on.</param>
internal sealed class ThriftShape(ThriftShape.Kind kind, params ThriftShape?[] parts)
{
    public enum Kind
    {
        Flag,
        Byte,
        Number,
        Real,
        Text,
        List,
        Struct,
    }

    public static ThriftShape Flag => new(Kind.Flag);

    public static ThriftShape Tiny => new(Kind.Byte);

    public static ThriftShape Number => new(Kind.Number);

    public static ThriftShape Real => new(Kind.Real);

    public static ThriftShape Text => new(Kind.Text);

    public bool IsList => kind == Kind.List;

    public static ThriftShape List(ThriftShape element) => new(Kind.List, element);

    public static ThriftShape Struct(params ThriftShape?[] fields) => new(Kind.Struct, fields);

    public static long Signed(BinaryReader reader)
    {
        long zigzag = reader.Read7BitEncodedInt64();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    /// <summary>
    /// Passes over a value as Parquet.Net will read it, and throws if a length in it exceeds the bytes that are left. The library
    /// takes a field that it knows by its number, whatever type the file gives it, so the shape decides here too.
    /// </summary>
    /// <param name="found">Gets each number, each flag as 0 or 1, and each list's length.</param>
    public void Walk(BinaryReader reader, Action<ThriftShape, long> found) => Walk(reader, found, type: 0);

    private static long Fitting(BinaryReader reader, long length) =>
        length >= 0 && length <= reader.BaseStream.Length - reader.BaseStream.Position
            ? length
            : throw new InvalidDataException("A length is beyond the end.");

    private static (long Count, int Type) ListHeader(BinaryReader reader)
    {
        byte header = reader.ReadByte();
        return (Fitting(reader, header >> 4 < 15 ? header >> 4 : reader.Read7BitEncodedInt64()), header & 15);
    }

    private static IEnumerable<(short Number, int Type)> FieldHeaders(BinaryReader reader)
    {
        short number = 0;
        while (reader.ReadByte() is not 0 and var header)
        {
            number = checked((short)(header >> 4 == 0 ? Signed(reader) : number + (header >> 4)));
            yield return (number, header & 15);
        }
    }

    private static void WalkUnknown(BinaryReader reader, Action<ThriftShape, long> found, int type, bool isInList = false)
    {
        if (type == 9 && !isInList)
        {
            (long count, int element) = ListHeader(reader);
            found(List(Flag), count);
            for (; count > 0; count--)
            {
                WalkUnknown(reader, found, element, isInList: true);
            }
        }
        else if (type == 12)
        {
            // The library takes all of such a structure's bytes for headers.
            _ = FieldHeaders(reader).Count();
        }
        else
        {
            ThriftShape plain = type switch
            {
                1 or 2 => Flag,
                3 => Tiny,
                4 or 5 or 6 => Number,
                7 => Real,
                8 => Text,
                _ => throw new InvalidDataException("A type is unknown."),
            };
            plain.Walk(reader, found, type);
        }
    }

    private void Walk(BinaryReader reader, Action<ThriftShape, long> found, int type)
    {
        switch (kind)
        {
            case Kind.Flag:
                found(this, type == 1 ? 1 : 0);
                break;
            case Kind.Number:
                found(this, Signed(reader));
                break;
            case Kind.List:
                long count = ListHeader(reader).Count;
                for (found(this, count); count > 0; count--)
                {
                    parts[0]!.Walk(reader, found);
                }

                break;
            case Kind.Struct:
                WalkFields(reader, found);
                break;
            default:
                long length = kind switch
                {
                    Kind.Byte => 1,
                    Kind.Real => sizeof(double),
                    _ => reader.Read7BitEncodedInt64(),
                };
                reader.BaseStream.Seek(Fitting(reader, length), SeekOrigin.Current);
                break;
        }
    }

    private void WalkFields(BinaryReader reader, Action<ThriftShape, long> found)
    {
        HashSet<short> seen = [];
        foreach ((short number, int type) in FieldHeaders(reader))
        {
            if (!seen.Add(number))
            {
                throw new InvalidDataException("A field is given twice.");
            }

            if (parts.ElementAtOrDefault(number - 1) is { } field)
            {
                field.Walk(reader, found, type);
            }
            else
            {
                WalkUnknown(reader, found, type);
            }
        }
    }
}
