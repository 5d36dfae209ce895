using System.IO.Compression;
using K4os.Compression.LZ4;
using LoadForecast.Core;
using LoadForecast.Formats.Files;
using Parquet.Meta;
using Parquet.Schema;
using Snappier;
using static LoadForecast.Formats.Tables.ParquetShapes;

namespace LoadForecast.Formats.Tables;

/// <summary>
/// Parquet.Net sets memory aside for whatever size a file declares. This goes through those sizes first. One that cannot be true is
/// damage, and the others count towards what the upload may unpack to.
/// </summary>
internal sealed class ParquetSizes(Stream content, SourceFile file)
{
    private const int BytesPerCell = 8;
    private const int BytesPerObject = 128;
    private const int MostNestedColumns = 1000;

    private long _bytes;
    private long _beforeGroup;

    public void CheckFooter()
    {
        content.Seek(-8, SeekOrigin.End);
        uint length = new BinaryReader(content).ReadUInt32();
        Require(length <= content.Length - 8);
        content.Seek(-8 - length, SeekOrigin.End);
        int nested = 0;

        // The library follows nested columns by recursion, and a full stack ends the process.
        Walk(Footer, new MemoryStream(Bytes(content, length)), (shape, value) =>
            Require(shape != Children || value == 0 || ++nested <= MostNestedColumns)
        );
    }

    /// <summary>A row group is in memory whole, so all its columns are checked before any is read.</summary>
    /// <returns>Where each column's last page ends. Nothing beyond has been checked.</returns>
    public long[] CheckGroup(IEnumerable<(DataField Field, ColumnMetaData Data)> columns)
    {
        _beforeGroup = _bytes;
        return [.. columns.Select(column => CheckPages(column.Field, column.Data))];
    }

    private static void Require(bool isPossible)
    {
        if (!isPossible)
        {
            throw new InvalidDataException("A size cannot be true.");
        }
    }

    private static byte[] Bytes(Stream source, long length)
    {
        var bytes = new byte[length];
        source.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return bytes;
    }

    private static byte[] Unpack(byte[] packed, CompressionCodec codec, int size)
    {
        switch (codec)
        {
            case CompressionCodec.UNCOMPRESSED:
                return packed;
            case CompressionCodec.SNAPPY:
                return Snappy.DecompressToArray(packed);
            case CompressionCodec.ZSTD:
                using (var zstd = new ZstdSharp.Decompressor())
                {
                    return zstd.Unwrap(packed).ToArray();
                }

            case CompressionCodec.GZIP
            or CompressionCodec.BROTLI:
                using (
                    Stream stream =
                        codec == CompressionCodec.GZIP
                            ? new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)
                            : new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress)
                )
                {
                    return Bytes(stream, size);
                }

            default:
                var page = new byte[size];
                return page[..LZ4Codec.Decode(packed, page)];
        }
    }

    private long CheckPages(DataField field, ColumnMetaData column)
    {
        Count(checked(column.NumValues * BytesPerCell));
        content.Position = new[] { column.DictionaryPageOffset, column.DataPageOffset, column.IndexPageOffset }
            .Where(offset => offset != 0)
            .Min()
            ?? 0;
        for (long left = column.NumValues; left > 0; )
        {
            left -= CheckPage(field, column.Codec, left);
        }

        return content.Position;
    }

    /// <returns>How many of the column's values it holds.</returns>
    private int CheckPage(DataField field, CompressionCodec codec, long left)
    {
        Dictionary<ThriftShape, long> header = [];
        Walk(ParquetShapes.PageHeader, content, (shape, value) => header[shape] = value);

        // No count may be negative.
        int Of(ThriftShape shape, int otherwise = 0) => checked((int)(uint)header.GetValueOrDefault(shape, otherwise));

        var kind = (PageType)Of(PageKind);
        bool isSecond = kind == PageType.DATA_PAGE_V2;
        var counts = isSecond ? Second : First;
        int values = kind == PageType.DICTIONARY_PAGE ? 0 : Of(counts.Values);
        Require(values <= left && Of(counts.Nulls) <= values && Of(PackedSize) <= content.Length - content.Position);
        Count(Math.Max(Of(PackedSize), Of(UnpackedSize)) + ((long)Of(Entries) * BytesPerCell));

        // The second version keeps the marks of nulls ahead of what is packed, and the first within.
        int levels = isSecond && field.MaxDefinitionLevel > 0 ? Of(LevelBytes) : 0;
        byte[] packed = Bytes(content, Of(PackedSize))[levels..];
        codec = packed is [] || (isSecond && Of(IsPacked, otherwise: 1) == 0) ? CompressionCodec.UNCOMPRESSED : codec;

        // These two state the size once more, and it is that which the library believes.
        long stated = codec switch
        {
            CompressionCodec.SNAPPY => (uint)Snappy.GetUncompressedLength(packed),
            CompressionCodec.ZSTD => checked((long)ZstdSharp.Decompressor.GetDecompressedSize(packed)),
            _ => 0,
        };
        Count(Math.Max(stated - Of(UnpackedSize), 0));

        var encoding = (Encoding)Of(counts.Encoding);
        if (kind != PageType.DICTIONARY_PAGE && DeltaRuns.AreUsedBy(encoding) && packed is not [])
        {
            var page = new BinaryReader(new MemoryStream(Unpack(packed, codec, Of(UnpackedSize) - levels)));
            page.BaseStream.Position = !isSecond && field.MaxDefinitionLevel > 0 ? 4L + page.ReadUInt32() : 0;
            Count(page.BaseStream.Position < page.BaseStream.Length ? DeltaRuns.RepeatedBytes(page, encoding, values) : 0);
        }

        return values;
    }

    private void Walk(ThriftShape whole, Stream source, Action<ThriftShape, long> found)
    {
        Count(BytesPerObject);
        whole.Walk(new BinaryReader(source), (shape, value) =>
        {
            Count(shape.IsList ? value * BytesPerObject : 0);
            found(shape, value);
        });
    }

    private void Count(long bytes)
    {
        Require(bytes >= 0);
        file.Unpacked(_bytes = checked(_bytes + bytes));
        long most = Math.Max(file.SentBytes * FileLimits.RowGroupRatio, FileLimits.AlwaysUnpacked);
        if (_bytes - _beforeGroup > most)
        {
            throw new InputException(
                $"{file.Name} has a row group that unpacks to more than {most >> 20:N0} MB, which is too much for a file of its size. Write it with smaller row groups."
            );
        }
    }
}
