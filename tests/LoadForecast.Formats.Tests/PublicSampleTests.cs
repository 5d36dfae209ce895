using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace LoadForecast.Formats.Tests;

/// <summary>Utilities' own files against answers that were worked out by other readers. They are no part of this repository.</summary>
public class PublicSampleTests
{
    [Fact]
    public void Each_table_gives_its_answer_from_only_what_a_user_must_state() => Assert.All(Expected("utility-csv"), file =>
        {
            Row row = file.Single();
            (FileReport report, IReadOnlyList<MeterReadings> meters) = Open("utility-csv", Supplied(row), file.Key);
            Channel main = row["import_kwh"] == "" ? Channel.Export : Channel.Import;
            (DateTime Start, float Kwh)[] readings = Readings(meters, main);

            Assert.Equal(
                (row["meters"], row["interval_min"], row["readings"], row["first_start_utc"], row["last_start_utc"]),
                (
                    $"{meters.Count}",
                    $"{meters[0].Grid.Minutes}",
                    $"{readings.Length}",
                    Iso(readings.Min().Start),
                    Iso(readings.Max().Start)
                )
            );
            Assert.Equal(
                row["blanks"],
                $"{report.Streams.Where(stream => stream.Holds == "import").Sum(stream => stream.Blanks)}"
            );
            AssertTotal(row["import_kwh"], Readings(meters, Channel.Import).Sum(reading => (double)reading.Kwh));
            AssertTotal(row["export_kwh"], Readings(meters, Channel.Export).Sum(reading => (double)reading.Kwh));
        });

    [Theory]
    [InlineData("real/fluvius-nl-estimates.csv", 100)]
    [InlineData("synthetic/datadis.csv", 4)]
    [InlineData("synthetic/smart-meter-texas.csv", 8)]
    public void Estimated_readings_keep_their_flag(string file, int estimated)
    {
        MeterReadings meter = Open("utility-csv", Supplied(Expected("utility-csv")[file].Single()), file).Meters[0];

        Assert.Equal(estimated, MeterQuality.Of(meter.Whole(Channel.Import), meter.Grid).Count(FindingKind.Estimated));
    }

    [Theory]
    [InlineData("", "-revised")]
    [InlineData("-revised", "")]
    public void The_later_revision_wins_in_either_order(string first, string second)
    {
        var readings = Readings(
            Open(
                "utility-csv",
                new() { TimeZone = "America/Chicago" },
                $"synthetic/smart-meter-texas{first}.csv",
                $"synthetic/smart-meter-texas{second}.csv"
            ).Meters,
            Channel.Import
        );

        Assert.Equal(292, readings.Length);
        AssertTotal("32.219", readings.Sum(reading => (double)reading.Kwh));
    }

    [Fact]
    public void Each_NEM_file_gives_its_channels_or_is_refused_with_the_line() => Assert.All(Expected("nem12"), file =>
        {
            (FileReport report, IReadOnlyList<MeterReadings> meters, string? refusal) = Try("nem12", file.Key);
            if (file.First()["outcome"] == "refuse")
            {
                Assert.Contains(
                    file.First()["reason"].StartsWith("line", StringComparison.Ordinal)
                            ? $"{file.First()["reason"].Split(':')[0]},"
                        : file.Key.Contains("NEM12_empty") ? "no readings"
                        : "is empty",
                    refusal
                );
                return;
            }

            Assert.Equal(file.Count(), report.Streams.Count);
            Assert.Equal(
                file.First()["reason"].StartsWith("NEM13", StringComparison.Ordinal),
                refusal?.Contains("NEM13") == true && refusal.Contains("too coarse")
            );
            Assert.True(
                refusal is not null
                    || file.All(row => row["outcome"] == "ok" || row["suffix"] == "V1")
                        != report.Notes.Any(note => note.Kind == NoteKind.Warning && !note.Text.Contains("added up")),
                string.Join('\n', report.Notes)
            );
            foreach (Row row in file)
            {
                StreamReport stream = report.Streams.Single(stream =>
                    (stream.Meter, stream.Register) == (row["nmi"], row["suffix"])
                );
                int Count(params string[] qualities) =>
                    qualities.Sum(quality => int.Parse(row[quality], CultureInfo.InvariantCulture));
                Assert.Equal(
                    (Count("readings") - Count("N"), Count("N"), Count("E", "F", "S")),
                    (stream.Readings, stream.Blanks, stream.Estimated)
                );
                Assert.True(refusal is not null || row["interval_min"] == string.Join('+', stream.Minutes));
                Assert.True(
                    Count("N") > 0
                        || (row["first_start_utc"][..16], row["last_start_utc"][..16])
                            == (Iso(stream.FirstStart)[..16], Iso(stream.LastStart)[..16])
                );
                AssertTotal(row["total"], row["total"] == "" ? 0 : stream.Total);
            }

            foreach (MeterReadings meter in meters)
            {
                string Total(char letter) =>
                    $"{file.Where(row => row["nmi"] == meter.Id && row["suffix"][0] == letter).Sum(row => double.Parse(row["total"], CultureInfo.InvariantCulture))}";
                AssertTotal(Total('E'), Readings([meter], Channel.Import).Sum(reading => (double)reading.Kwh));
                AssertTotal(Total('B'), Readings([meter], Channel.Export).Sum(reading => (double)reading.Kwh));
            }
        });

    [Fact]
    public void Each_Green_Button_file_gives_its_series_or_the_cause() => Assert.All(Expected("greenbutton"), file =>
        {
            (FileReport report, IReadOnlyList<MeterReadings> meters, string? refusal) = Try("greenbutton", file.Key);
            if (file.All(row => row["outcome"] != "ok"))
            {
                string reason = file.First()["reason"];
                Assert.Contains(
                    reason.Contains("gas") ? "gas"
                        : reason.Contains("daily") ? "daily readings, too coarse"
                        : "unit is unclear",
                    refusal
                );
            }

            foreach (Row row in file.Where(row => row["total"] != ""))
            {
                StreamReport stream = report
                    .Streams.Where(stream => stream.Meter == row["usage_point"])
                    .MinBy(stream => Math.Abs(stream.Total - double.Parse(row["total"], CultureInfo.InvariantCulture)))!;
                Assert.Equal(
                    (
                        row["readings"],
                        row["first_start_utc"],
                        row["last_start_utc"],
                        row["total_unit"],
                        row["quality_counts"] == "" ? 0 : 2
                    ),
                    ($"{stream.Readings}", Iso(stream.FirstStart), Iso(stream.LastStart), stream.Unit, stream.Estimated)
                );
                AssertTotal(row["total"], stream.Total);
            }

            Assert.Equal(
                file.Where(row => row["outcome"] == "ok").Select(row => row["usage_point"]).Distinct(),
                meters.Select(meter => meter.Id)
            );
            foreach (Row row in file.Where(row => row["outcome"] == "ok"))
            {
                Channel channel = row["flow_direction"] switch
                {
                    "1" => Channel.Import,
                    "19" => Channel.Export,
                    _ => Channel.Net,
                };
                var readings = Readings(meters.Where(meter => meter.Id == row["usage_point"]), channel);
                Assert.Equal((row["readings"], row["first_start_utc"]), ($"{readings.Length}", Iso(readings[0].Start)));
                AssertTotal(row["total"], readings.Sum(reading => (double)reading.Kwh));
            }
        });

    private static ILookup<string, Row> Expected(string folder)
    {
        string[][] lines =
        [
            .. File.ReadLines(Prerequisites.Shared($"formats/{folder}/expected.tsv")).Select(line => line.Split('\t')),
        ];
        Assert.True(lines.Length > 20);
        return lines[1..].Select(cells => lines[0].Zip(cells).ToDictionary()).ToLookup(row => row["file"]);
    }

    private static ReadingOptions Supplied(Row row) =>
        new()
        {
            TimeZone = row["supply_time_zone"] == "" ? null : row["supply_time_zone"].Replace(" fixed", ""),
            Unit = row["supply_unit"] == "" ? null : Enum.Parse<EnergyUnit>(row["supply_unit"].Split(' ')[^1], ignoreCase: true),
            Stamps = Enum.TryParse(row["supply_stamps"], ignoreCase: true, out StampSide side) ? side : null,
        };

    private static (FileReport Report, IReadOnlyList<MeterReadings> Meters) Open(
        string folder,
        ReadingOptions options,
        params string[] names
    )
    {
        (var files, var report) = (new MeterFiles(), new FileReport(names[0], options));
        foreach (string name in names)
        {
            using FileStream content = File.OpenRead(Prerequisites.Shared($"formats/{folder}/{name}"));
            files.Add(content, report);
        }

        return (report, files.Meters());
    }

    private static (FileReport, IReadOnlyList<MeterReadings>, string? Refusal) Try(string folder, string name)
    {
        (var files, var report) = (new MeterFiles(), new FileReport("sample", new()));
        using FileStream content = File.OpenRead(Prerequisites.Shared($"formats/{folder}/{name}"));
        Exception? fault = Record.Exception(() => files.Add(content, report));
        return (report, files.Meters(), fault is null ? null : Assert.IsType<InputException>(fault).Message);
    }

    private static (DateTime Start, float Kwh)[] Readings(IEnumerable<MeterReadings> meters, Channel channel) =>
        [
            .. meters.SelectMany(
                meter => meter.Whole(channel).Kwh.Measured(),
                (meter, reading) => (meter.Grid.StartOf(reading.Step).ToDateTimeUtc(), reading.Value)
            ),
        ];

    private static string Iso(DateTime? time) => $"{time:s}Z";

    private static void AssertTotal(string expected, double actual)
    {
        double total = expected == "" ? 0 : double.Parse(expected, CultureInfo.InvariantCulture);
        Assert.Equal(total, actual, tolerance: 1e-6 * Math.Max(Math.Abs(total), 1));
    }
}
