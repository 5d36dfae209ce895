using System.Text;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;

namespace LoadForecast.Formats.Tests;

/// <summary>Readings that come in several files, as they do on the command line.</summary>
public class SeveralFilesTests
{
    [Fact]
    public void However_readings_are_cut_into_files_they_come_back_together()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            List<CutFile> files = CutFile.Cut(new Random(seed), sources: 5);

            Read read = Together([
                .. files.Select(file => (file.Text, new ReadingOptions { Interval = file.NeedsInterval ? file.Minutes : null })),
            ]);

            Assert.Equal(
                CutFile.Held(files, meter =>
                    files.Where(file => file.Rows.Any(row => row.Meter == meter)).Max(file => file.Minutes)
                ),
                read.Csv().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            );
        }
    }

    [Theory]
    [InlineData("0: 9000 9001 | 2: 9003 9006", "1 2 3")]
    [InlineData("0: 9000 9001 | 2: 9003 | 3: 9006 9010", "1 2 3 4")]
    [InlineData("0: 9000 9001 | 2: 9001 9001 9001", "1 0 0 0")]
    [InlineData("0: 9000 9001 | 3: 9006 9010", "1 - - 4")]
    [InlineData("0: 9000 9001 | 2: 5 8", "1 - 3")]
    [InlineData("0: 9000 9001 9003 | 2: 0 3", "1 2 3")]
    [InlineData("0: 9000 9001 9003 0 | 4: 9010 9015", "1 2 - - 5")]
    [InlineData("0: 9000 9001 | 2: 0 9006 9010", "1 - - 4")]
    [InlineData("0: 9000 9001 9003 9006 9010 9015 | 2: 0 3", "1 2 3 4 5")]
    public void Register_reads_meet_across_files_in_either_order_unless_they_fall_or_lie_apart(string files, string kwh)
    {
        string[] texts = [.. files.Split(" | ").Select(file => Reads("register read (kWh)", file))];

        Assert.Equal($"a 2024-01-18 00:00 60: {kwh}", Together(texts).Brief());
        Assert.Equal($"a 2024-01-18 00:00 60: {kwh}", Together([.. Enumerable.Reverse(texts)]).Brief());
    }

    [Fact]
    public void A_revised_read_changes_the_intervals_on_both_its_sides() =>
        Assert.Equal(
            "a 2024-01-18 00:00 60: 2.5 0.5 3",
            Together(Reads("index kWh", "0: 9000 9001 9003 9006"), Reads("index kWh", "1: 9002.5")).Brief()
        );

    [Fact]
    public void A_flat_file_of_register_reads_is_known_by_the_file_before_it() =>
        Assert.Equal(
            "a 2024-01-18 00:00 60: 1 2 3 4 0 0",
            Together(Reads("kWh", "0: 9000 9001 9003 9006"), Reads("kWh", "4: 9010 9010 9010")).Brief()
        );

    [Fact]
    public void An_hourly_meter_keeps_its_interval_in_a_short_file_of_quarters() =>
        Assert.Equal(
            "a 2024-01-18 00:00 60: 5 1 4 2 3 | b 2024-01-18 00:00 15: 1 1 1 1",
            Together(
                    Reads("kWh", "0: 5 1 4 2 3")
                        + string.Concat(Enumerable.Range(0, 4).Select(quarter => $"b,2024-01-18T00:{quarter * 15:00}Z,1\n"))
                )
                .Brief()
        );

    [Fact]
    public void Tariffs_add_up_between_files_and_their_total_counts_once()
    {
        const string Heading = "1.8.0 Wh,1.8.1 Wh,1.8.2 Wh,2.8.0 Wh";

        Read read = Together(
            Reads(Heading, "0: 9000,6000,3000,500 9300,6100,3200,510"),
            Reads(Heading, "2: 10000,6400,3600,530 10200,6500,3700,560")
        );

        Assert.Equal(
            ("a 2024-01-18 00:00 60: 0.3 0.7 0.2", "a 2024-01-18 00:00 60: 0.01 0.02 0.03"),
            (read.Brief(), read.Brief(Channel.Export))
        );
    }

    [Fact]
    public void An_hour_is_made_of_halves_and_quarters_from_files_that_have_other_intervals_too() =>
        Assert.Equal(
            "a 2024-01-18 00:00 60: 9 6 8",
            Together(
                    "meter,start,end,kWh\na,2024-01-18 00:00,2024-01-18 01:00,9\na,2024-01-18 01:00,2024-01-18 01:30,3",
                    "meter,start,end,kWh\na,2024-01-18 01:45,2024-01-18 02:00,2\na,2024-01-18 02:00,2024-01-18 03:00,8",
                    "meter,start,end,kWh\na,2024-01-18 01:30,2024-01-18 01:45,1"
                )
                .Brief()
        );

    [Theory]
    [InlineData("Import kWh", "0 0 0 0 1 2", "0 0 0 0 3 4", 2)]
    [InlineData("Export kWh", "1 2 3", "4 5 6", 2)]
    [InlineData("Import kWh", "1 2 3 4 5", "1 2 3 7 8", 1)]
    public void Files_without_ids_are_one_meter_only_if_they_mostly_agree(string heading, string one, string other, int meters)
    {
        string Unnamed(string values) => Reads(heading, $"0: {values}").Replace("meter,", "").Replace("a,", "");

        Assert.Equal(meters, Together(Unnamed(one), Unnamed(other)).Meters.Count);
    }

    private static string Reads(string heading, string file) =>
        $"meter,time,{heading}\n"
        + string.Concat(file[3..].Split(' ').Select((values, index) => $"a,2024-01-18T0{file[0] - '0' + index}:00Z,{values}\n"));

    private static Read Together(params string[] texts) => Together([.. texts.Select(text => (text, Read.Utc))]);

    private static Read Together((string Text, ReadingOptions Options)[] texts)
    {
        var files = new MeterFiles();
        FileReport[] reports = [.. texts.Select((file, index) => new FileReport($"file-{index}.csv", file.Options))];
        foreach (((string text, _), FileReport report) in texts.Zip(reports))
        {
            files.Add(new MemoryStream(Encoding.UTF8.GetBytes(text)), report);
        }

        return new Read(files.Meters(), reports[^1]);
    }
}
