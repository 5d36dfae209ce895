using System.IO.Compression;
using System.Text;
using CsCheck;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;

namespace LoadForecast.Formats.Tests;

public class ReadingsCsvTests
{
    private const string Header = "meter_id,timestamp,kwh\n";
    private const string Clean = Header + "a,2024-01-08T00:00:00Z,0.5\na,2024-01-08T00:30:00Z,-1.25\na,2024-01-08T01:30:00Z,0\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData(
        "\uFEFFMeter ID, Timestamp, kWh\r\n\r\n a , 2024-01-08T01:30:00Z , 0\r\n\"a\",2024-01-08T00:30:00Z,\"-1.25\"\r\na,2024-01-08T00:00:00Z,.5\r\n,,\r\n"
    )]
    [InlineData(
        "Export of 8 January\n\nkwh;note;timestamp;meter_id\n0,5;x;2024-01-08T00:00Z;a\n-1,25;;2024-01-08T00:30Z;a\n;;2024-01-08T01:00Z;a\n0;;2024-01-08T01:30Z;a"
    )]
    [InlineData(
        "meter_id\ttimestamp\tkwh\na\t2024-01-08 10:00:00+10:00\t5e-1\na\t2024-01-07T19:30:00.000-05:00\t-1.25\na\t2024-01-08T01:00:00Z\tNaN\na\t2024-01-08T01:30:00Z\t0"
    )]
    [InlineData(Clean + "a,2024-01-08T00:00:00Z,0.5\n")]
    public void The_same_readings_however_they_are_saved(string text) => Assert.Equal(Clean, Written(Read(text)));

    [Fact]
    public void Gzip_and_UTF_16_are_known_by_their_content() =>
        Assert.Equal(Clean, Written(Read(Gzip([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean)]))));

    [Theory]
    [InlineData("", "in.csv is empty")]
    [InlineData(Header, "has a header but no readings")]
    [InlineData("meter_id,timestamp,energy\na,2024-01-08T00:00:00Z,1", "has no column kwh")]
    [InlineData("meter_id,timestamp,kwh,kWh\n", "two columns named 'kwh'")]
    [InlineData(Clean + "a,2024-01-08T02:00:00Z,lots", "in.csv, line 5, column kwh: 'lots'")]
    [InlineData(Header + "a,2024-01-08T02:00:00Z,lots\n", "line 2, column kwh")]
    [InlineData(
        "Title\r\nmeter_id,timestamp,kwh,note\r\n\r\na,2024-01-08T02:00:00Z,1,\"two\r\nlines\"\r\na,now,1",
        "line 6, column timestamp"
    )]
    [InlineData(Clean + "a,2024-01-08T02:00:00Z,Infinity", "line 5, column kwh")]
    [InlineData(Clean + "a,2024-01-08T02:00:00Z,1,5", "line 5: there are 4 values under 3 column names")]
    [InlineData(Clean + "a,2024-01-08T02:00:00Z,\"1,500\"", "line 5, column kwh")]
    [InlineData(Clean + "a,2024-01-08T02:00:00Z", "the line ends before this column")]
    [InlineData(Clean + "a,2024-01-08T02:00:00,1", "with its UTC offset")]
    [InlineData(Clean + "Total,,-0.75", "line 5, column timestamp: the time is blank")]
    [InlineData(Clean + "a,2024-02-30T02:00:00Z,1", "line 5, column timestamp")]
    [InlineData(Clean + "a,2024-01-08T02:00:01Z,1", "not on a full minute")]
    [InlineData(Clean + "a,2024-01-08T00:00:00Z,7", "two readings at 2024-01-08T00:00:00Z, 0.5 and 7")]
    [InlineData(Clean + "a,2094-01-08T00:00:00Z,7", "a wrong year")]
    [InlineData(Clean + "(total),2024-01-08T00:00:00Z,7", "cannot be a meter's id")]
    [InlineData(Clean + ",2024-01-08T00:00:00Z,7", "cannot be a meter's id")]
    [InlineData("meter_id;timestamp;kwh\na;2024-01-08T00:00:00Z;0,5\na;2024-01-08T00:30:00Z;1.250", "line 3, column kwh")]
    [InlineData(Header + "a,2024-01-08T00:00:00Z,1\na,2024-01-09T00:00:00Z,1", "1440 minutes apart")]
    [InlineData(Header + "a,2024-01-08T00:00:00Z,1", "does not show how long an interval is")]
    public void A_fault_is_named_with_its_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void One_stray_row_does_not_halve_the_interval() =>
        Assert.Contains(
            "at 2024-01-08T03:30:00Z, off the 60-minute intervals",
            Assert
                .Throws<InputException>(() => Read(Synthetic.Hourly(100, ("a", _ => 1)).ToCsv() + "a,2024-01-08T03:30:00Z,1"))
                .Message
        );

    [Fact]
    public void A_file_with_another_interval_cannot_extend_earlier_readings() =>
        Assert.Contains(
            "60-minute readings, but the earlier ones are 30-minute",
            Assert
                .Throws<InputException>(() =>
                    Read(Encoding.UTF8.GetBytes(Synthetic.Hourly(100, ("a", _ => 1)).ToCsv()), new TimeGrid(30))
                )
                .Message
        );

    [Fact]
    public void A_meter_that_looks_coarser_than_the_rest_gets_a_warning() =>
        Assert.Contains(
            "such as 'b'",
            Assert.Single(
                Read(Synthetic.Hourly(100, ("a", _ => 1), ("b", hour => hour % 2 == 0 ? 2 : double.NaN)).ToCsv()).Warnings
            )
        );

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_never_read_as_a_shorter_file()
    {
        byte[] whole = Gzip(Encoding.UTF8.GetBytes(Synthetic.Homes(1, 5).ToCsv()));

        Assert.All(Enumerable.Range(0, whole.Length), length => Assert.Throws<InputException>(() => Read(whole[..length])));
    }

    [Fact]
    public void A_mangled_file_is_read_or_refused_but_never_crashes_the_reader()
    {
        var random = new Random(1);
        for (int attempt = 0; attempt < 2000; attempt++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Clean);
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            bytes[random.Next(bytes.Length)] = (byte)"\",;\n\r9-"[random.Next(7)];
            Assert.True(Record.Exception(() => Read(bytes)) is null or InputException, Encoding.Latin1.GetString(bytes));
        }
    }

    [Fact]
    public void What_is_written_reads_back_exactly()
    {
        Gen<string> ids = Gen.String[Gen.Char["ab=+-@,;\"é1"], 1, 6];
        Gen.Select(ids, Gen.Int[1, 60].Where(TimeGrid.Supports), Gen.Float[-1e7f, 1e7f].Array[2, 30])
            .Sample(
                (id, minutes, values) =>
                {
                    var grid = new TimeGrid(minutes, OffsetMinutes: minutes / 2);
                    MeterReadings back = Read(Written(new MeterReadings(grid, [new Meter(id, new Series(500_000, values))], [])));

                    Assert.Equal((grid, id, 500_000), (back.Grid, back.Meters[0].Id, back.Meters[0].Load.First));
                    Assert.Equal(values, back.Meters[0].Load.Values.ToArray());
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );
    }

    [Fact]
    public void An_id_that_looks_like_a_formula_stays_text() =>
        Assert.Contains("\n'=1+1,", Synthetic.Hourly(2, ("=1+1", _ => 1)).ToCsv());

    private static MeterReadings Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static MeterReadings Read(byte[] bytes, TimeGrid? grid = null) =>
        ReadingsCsv.Read(new MemoryStream(bytes), "in.csv", grid);

    private static string Written(MeterReadings readings)
    {
        using var text = new StringWriter();
        ReadingsCsv.Write(text, readings.Grid, readings.Meters);
        return text.ToString();
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
