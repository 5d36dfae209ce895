using ParquetSharp;
using ParquetSharp.IO;

namespace LoadForecast.Formats.Tests;

/// <summary>Parquet as Apache Arrow writes it, which is what pandas does. The reader is another library.</summary>
public class ArrowParquetTests
{
    private const string Expected = "a 2024-01-18 00:00 30: 1 - 3";

    private static readonly DateTime[] Times =
    [
        .. Enumerable.Range(0, 3).Select(step => new DateTime(2024, 1, 18, 0, 0, 0, DateTimeKind.Utc).AddMinutes(30 * step)),
    ];

    [Theory]
    [InlineData(Compression.Uncompressed, ParquetDataPageVersion.V1)]
    [InlineData(Compression.Snappy, ParquetDataPageVersion.V1)]
    [InlineData(Compression.Gzip, ParquetDataPageVersion.V1)]
    [InlineData(Compression.Brotli, ParquetDataPageVersion.V1)]
    [InlineData(Compression.Zstd, ParquetDataPageVersion.V1)]
    [InlineData(Compression.Lz4, ParquetDataPageVersion.V1)]
    [InlineData(Compression.Uncompressed, ParquetDataPageVersion.V2)]
    [InlineData(Compression.Snappy, ParquetDataPageVersion.V2)]
    [InlineData(Compression.Zstd, ParquetDataPageVersion.V2)]
    public void Each_compression_and_page_format(Compression compression, ParquetDataPageVersion pages)
    {
        using var settings = new WriterPropertiesBuilder();
        byte[] file = Write(
            settings.Compression(compression).DataPageVersion(pages),
            [new Column<DateTime>("timestamp")],
            group => Add(group, Times)
        );

        Assert.Equal(Expected, Read.Bytes(file).Brief());
    }

    [Theory]
    [InlineData(Compression.Uncompressed, ParquetDataPageVersion.V1, Encoding.DeltaByteArray)]
    [InlineData(Compression.Snappy, ParquetDataPageVersion.V1, Encoding.DeltaLengthByteArray)]
    [InlineData(Compression.Gzip, ParquetDataPageVersion.V2, Encoding.DeltaByteArray)]
    [InlineData(Compression.Brotli, ParquetDataPageVersion.V1, Encoding.DeltaByteArray)]
    [InlineData(Compression.Zstd, ParquetDataPageVersion.V2, Encoding.DeltaByteArray)]
    [InlineData(Compression.Lz4, ParquetDataPageVersion.V1, Encoding.DeltaByteArray)]
    public void Delta_encodings_over_many_pages_and_row_groups(
        Compression compression,
        ParquetDataPageVersion pages,
        Encoding ids
    )
    {
        const int Meters = 700;
        string[] names = [.. Enumerable.Range(0, Meters).Select(meter => $"{new string('m', 1 + (meter % 40))}{meter}")];
        using var settings = new WriterPropertiesBuilder();
        settings.Compression(compression).DataPageVersion(pages).DisableDictionary().DataPagesize(500).WriteBatchSize(300);
        settings.Encoding("meter_id", ids).Encoding("kwh", Encoding.DeltaBinaryPacked);
        byte[] file = Write(
            settings,
            [new Column<string>("meter_id"), new Column<DateTime>("timestamp"), new Column<int?>("kwh")],
            [
                .. Times.Select(time =>
                    (Action<RowGroupWriter>)(
                        group =>
                        {
                            Add(group, names);
                            Add(group, [.. names.Select(_ => time)]);
                            Add(group, [.. names.Select(name => time == Times[1] ? null : (int?)name.Length)]);
                        }
                    )
                ),
            ]
        );

        Assert.Equal(
            names.Order(StringComparer.Ordinal).Select(name => $"{name} 2024-01-18 00:00 30: {name.Length} - {name.Length}"),
            Read.Bytes(file).Brief().Split(" | ").Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void A_date_and_a_time_of_day()
    {
        using var settings = new WriterPropertiesBuilder();
        byte[] file = Write(settings, [new Column<Date>("date"), new Column<TimeSpan>("time")], group =>
        {
            Add(group, [.. Times.Select(time => new Date(time))]);
            Add(group, [.. Times.Select(time => time.TimeOfDay)]);
        });

        Assert.Equal(Expected, Read.Bytes(file, Read.Utc).Brief());
    }

    private static byte[] Write(WriterPropertiesBuilder settings, Column[] times, Action<RowGroupWriter> addTimes)
    {
        void AddAll(RowGroupWriter group)
        {
            Add(group, ["a", "a", "a"]);
            addTimes(group);
            Add<double?>(group, [1, null, 3]);
        }

        return Write(settings, [new Column<string>("meter_id"), .. times, new Column<double?>("kwh")], [AddAll]);
    }

    private static byte[] Write(WriterPropertiesBuilder settings, Column[] columns, Action<RowGroupWriter>[] groups)
    {
        using var bytes = new MemoryStream();
        using var stream = new ManagedOutputStream(bytes, leaveOpen: true);
        using WriterProperties properties = settings.Build();
        using var file = new ParquetFileWriter(stream, columns, properties);
        foreach (Action<RowGroupWriter> fill in groups)
        {
            using RowGroupWriter group = file.AppendRowGroup();
            fill(group);
        }

        file.Close();
        return bytes.ToArray();
    }

    private static void Add<T>(RowGroupWriter group, T[] values)
    {
        using LogicalColumnWriter<T> column = group.NextColumn().LogicalWriter<T>();
        column.WriteBatch(values);
    }
}
