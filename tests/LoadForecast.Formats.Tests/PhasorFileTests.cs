using System.Globalization;
using System.IO.Compression;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Phasors;

namespace LoadForecast.Formats.Tests;

public class PhasorFileTests
{
    private const double Gap = double.NaN;

    [Theory]
    [InlineData("2024-03-01T10:00:00.000Z|2024-03-01T10:00:00.02Z|2024-03-01T10:00:00.040000000Z|2024-03-01T10:00:00.08Z")]
    [InlineData(
        "2024-03-01 11:00:00+01:00|2024-03-01 11:00:00.020+01:00|2024-03-01 11:00:00.040+01:00|2024-03-01 11:00:00.080+01:00"
    )]
    [InlineData("01.03.2024 10:00:00,000|01.03.2024 10:00:00,020|01.03.2024 10:00:00,040|01.03.2024 10:00:00,080")]
    [InlineData("1709287200|1709287200.02|1709287200.04|1709287200.08")]
    [InlineData("1709287200000|1709287200020|1709287200040|1709287200080")]
    [InlineData("1709287200000000|1709287200020000|1709287200040000|1709287200080000")]
    [InlineData("1709287200000000000|1709287200020000000|1709287200040000000|1709287200080000000")]
    public void Time_is_read_to_a_fraction_of_a_second_and_a_skipped_row_is_missing(string times)
    {
        var (_, timing, samples) = Read(
            null,
            "time;v\n" + string.Join('\n', times.Split('|').Select((time, row) => $"{time};{row},5"))
        );

        Assert.Equal(new RecordingTiming(5, 0.02, new DateTime(2024, 3, 1, 10, 0, 0, DateTimeKind.Utc)), timing);
        Assert.Equal(
            [
                [0.5],
                [1.5],
                [2.5],
                [Gap],
                [3.5],
            ],
            samples
        );
    }

    [Theory]
    [InlineData("n,v\n101,1\n102,2\n104,3\n105,4", null)]
    [InlineData("0,1\n1,2\n3,3\n4,4", null)]
    [InlineData("t,v\n0,1\n0.25,2\n0.75,3\n1,4", 0.25)]
    [InlineData("t,v\n09:59:59.5,1\n10:00:00,2\n10:00:01,3\n10:00:01.5,4", 0.5)]
    public void Samples_count_from_the_first_row_where_there_are_no_dates(string csv, double? period)
    {
        var (_, timing, samples) = Read(null, csv);

        Assert.Equal(new RecordingTiming(5, period, null), timing);
        Assert.Equal(
            [
                [1],
                [2],
                [Gap],
                [3],
                [4],
            ],
            samples
        );
    }

    [Fact]
    public void Files_are_joined_on_time_whatever_their_jitter_start_and_lost_rows()
    {
        var random = new Random(1);
        bool Has(int file, int sample) => sample >= 3 * file && (sample < 20 || Seeds.For(sample, $"{file}") % 10 >= 3);
        string File(int file) =>
            "time,v\n"
            + string.Concat(
                Enumerable
                    .Range(0, 20_000)
                    .Where(sample => Has(file, sample))
                    .Select(sample =>
                        $"{1709287200000 + Math.Round((sample * 1000 / 60.0) + (6 * (random.NextDouble() - 0.5)))},{sample + 1}\n"
                    )
            );

        var (channels, timing, samples) = Read(null, File(0), File(1), File(2));

        Assert.Equal(["0:v", "1:v", "2:v"], channels.Select(channel => channel.Name));
        Assert.Equal(60, 1 / timing.Period!.Value, 0.05);
        Assert.InRange(samples.Length, 19_995, 20_000);
        Assert.Equal(
            samples.Select((_, sample) => Enumerable.Range(0, 3).Select(file => Has(file, sample) ? sample + 1 : Gap).ToArray()),
            samples
        );
    }

    [Fact]
    public void A_file_that_carries_on_from_another_extends_its_channels()
    {
        var (channels, _, samples) = Read(null, "n,a\n2,3\n3,4", "n,a\n0,1\n1,2", "n,b\n0,5\n1,6\n2,7\n3,8");

        Assert.Equal(["a", "b"], channels.Select(channel => channel.Name));
        Assert.Equal(
            [
                [1, 5],
                [2, 6],
                [3, 7],
                [4, 8],
            ],
            samples
        );
    }

    [Fact]
    public void Flags_and_unchosen_columns_are_left_out_and_blanks_are_missing()
    {
        var (channels, _, samples) = Read("^L", ",L1,C1,L-Sag,L2\n0,1,x,False,\n1,NaN,2,True,4\n2,null,3,True");

        Assert.Equal(["L1", "L2"], channels.Select(channel => channel.Name));
        Assert.Equal(
            [
                [1, Gap],
                [Gap, 4],
                [Gap, Gap],
            ],
            samples
        );
    }

    [Theory]
    [InlineData("L1-Ang [Deg]", 1, 0, Quantity.Degrees)]
    [InlineData("bus7_angle", 1, 0, Quantity.Radians)]
    [InlineData("VaAng", 100, 0, Quantity.Degrees)]
    [InlineData("x", 170, 360, Quantity.Degrees)]
    [InlineData("x", 3, Math.Tau, Quantity.Radians)]
    [InlineData("Phase A voltage", 230, 0, Quantity.Magnitude)]
    [InlineData("Orange substation", 1, 0, Quantity.Magnitude)]
    public void An_angle_is_known_by_its_name_or_by_wrapping(string name, double first, double turn, Quantity expected)
    {
        double Value(int sample) => turn > 0 ? Math.IEEERemainder(first + (sample * turn / 500), turn) : first;
        string csv =
            $"n,{name}\n"
            + string.Concat(
                Enumerable
                    .Range(0, 300)
                    .Select(sample => string.Create(CultureInfo.InvariantCulture, $"{sample},{Value(sample)}\n"))
            );

        Assert.Equal(expected, Read(null, csv).Channels[0].Quantity);
    }

    [Fact]
    public void Each_file_in_a_zip_is_a_table()
    {
        using var content = new MemoryStream();
        using (var zip = new ZipArchive(content, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (string name in new[] { "north", "south" })
            {
                using var writer = new StreamWriter(zip.CreateEntry($"{name}.csv").Open());
                writer.Write("n,u,v\n0,1,2\n1,3,4");
            }
        }

        using var files = new PhasorFiles("south:|u");
        files.Add(content, new FileReport("all.zip", new ReadingOptions()), new Work());

        Assert.Equal(["north:u", "south:u", "south:v"], files.Join().Channels.Select(channel => channel.Name));
    }

    [Theory]
    [InlineData(null, "0.csv has no samples", "")]
    [InlineData(null, "0.csv has no samples", "time,a,b")]
    [InlineData(null, "has no channels", "time,a\n0,x\n1,y")]
    [InlineData("Q", "No column of numbers matches 'Q'. Choose among names such as 'a', 'b'.", "time,a,b\n0,1,2")]
    [InlineData("(", "The channels cannot be '('", "time,a\n0,1")]
    [InlineData(null, "line 2: 'north' is not a time", "site,a\nnorth,1")]
    [InlineData(null, "line 3: '1e25' is not a time", "t,a\n0,1\n1e25,1")]
    [InlineData(null, "line 3: 'oops' under 'a' is not a number", "time,a\n0,1\n1,oops\n2,3")]
    [InlineData(null, "line 3: the time goes backwards", "time,a\n5,1\n4,1")]
    [InlineData(null, "line 2: there are 3 cells, but 2 columns", "time,a\n0,1,5")]
    [InlineData(null, "many rows with the same time", "time,a\n10:00:00,1\n10:00:00,2\n10:00:00,3\n10:00:01,4")]
    [InlineData(null, "Look for a wrong time", "time,a\n0,1\n1,1\n2,1\n3,1\n90000000,1")]
    [InlineData(null, "0.csv ends before 1.csv starts", "time,a\n0,1\n1,1", "time,b\n5,1\n6,1")]
    public void Bad_input_is_refused_with_its_cause(string? pattern, string message, params string[] files) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(pattern, files)).Message);

    private static (IReadOnlyList<PhasorChannel> Channels, RecordingTiming Timing, double[][] Samples) Read(
        string? pattern,
        params string[] texts
    )
    {
        using var files = new PhasorFiles(pattern);
        foreach ((int index, string text) in texts.Index())
        {
            files.Add(
                new MemoryStream(Encoding.UTF8.GetBytes(text)),
                new FileReport($"{index}.csv", new ReadingOptions()),
                new Work()
            );
        }

        JoinedRecording recording = files.Join();
        return (recording.Channels, recording.Timing, [.. recording.Samples()]);
    }
}
