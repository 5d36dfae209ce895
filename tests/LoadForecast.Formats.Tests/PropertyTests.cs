using CsCheck;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;

namespace LoadForecast.Formats.Tests;

public class PropertyTests
{
    public static TheoryData<string> EveryLayout => [.. Layouts.Names];

    [Theory, MemberData(nameof(EveryLayout))]
    public async Task Readings_come_back_exactly_across_a_change_of_the_clocks(string layout)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var meters = Layouts.Make(layout, seed);
            (byte[] bytes, ReadingOptions options) = await meters.WriteAsync(layout);

            Read read = Read.Bytes(bytes, options);

            Assert.Equal($"{seed} {meters.Zone.Id}\n{meters.Expected}", $"{seed} {meters.Zone.Id}\n{read.Csv()}");
        }
    }

    [Theory, MemberData(nameof(EveryLayout))]
    public async Task A_cut_or_mangled_file_is_read_or_refused_but_never_crashes_a_reader(string layout)
    {
        var meters = Layouts.Make(layout, 3);
        (byte[] whole, ReadingOptions options) = await (
            meters with
            {
                Rows = [.. meters.Rows.Take(2880 / meters.Minutes)],
            }
        ).WriteAsync(layout);
        var random = new Random(1);
        for (int attempt = 0; attempt < 200; attempt++)
        {
            byte[] bytes = attempt % 4 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            for (int changes = attempt % 4; changes > 0; changes--)
            {
                // Most of what steers a reader is at the top.
                bytes[random.Next(changes == 2 ? Math.Min(150, bytes.Length) : bytes.Length)] =
                    random.Next(2) == 0 ? (byte)random.Next(256) : (byte)"\",;\n9-:<0 "[random.Next(10)];
            }

            FileReport Report() => new("in", options);
            Action[] readers =
            [
                () => Read.Bytes(bytes, options),
                () => Recognition.Of(new MemoryStream(bytes), "in"),
                () => WeatherFile.Read(new MemoryStream(bytes), Report()),
                () => HolidayFile.Read(new MemoryStream(bytes), Report()),
                () => AttributeFile.Read(new MemoryStream(bytes), Report()),
            ];
            Assert.All(readers.Take(attempt % 5 == 0 ? 5 : 1).Select(Record.Exception), fault =>
                Assert.True(fault is null or InputException, $"Attempt {attempt}: {fault}")
            );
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
                    (var grid, var text) = (new TimeGrid(minutes, OffsetMinutes: minutes / 2), new StringWriter());
                    ReadingsCsv.Write(text, grid, [new Meter(id, new Series(500_000, values))]);

                    var back = Assert.Single(Read.Text(text.ToString()).Meters);

                    Assert.Equal((grid, id, 500_000), (back.Grid, back.Id, back.Registers[0].First));
                    Assert.Equal(values, back.Registers[0].Kwh.Values.ToArray());
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1,
                iter: 500
            );
    }
}
