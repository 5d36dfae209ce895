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
        using var bytes = new MemoryStream();
        using var stream = new ManagedOutputStream(bytes, leaveOpen: true);
        using WriterProperties properties = settings.Build();
        using var file = new ParquetFileWriter(
            stream,
            [new Column<string>("meter_id"), .. times, new Column<double?>("kwh")],
            properties
        );
        using (RowGroupWriter group = file.AppendRowGroup())
        {
            Add(group, ["a", "a", "a"]);
            addTimes(group);
            Add<double?>(group, [1, null, 3]);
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
