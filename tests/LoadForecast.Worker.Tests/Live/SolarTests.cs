using System.Globalization;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Csv;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>Four synthetic homes. The first has 4 kW of panels, and the second 2 kW.</summary>
public class SolarTests : LiveTest
{
    private static readonly Dataset Used = new SamplePortfolio(4, 0, new LocalDate(2024, 5, 31), 60)
    {
        IntervalMinutes = 60,
    }.Generate();
    private static readonly SyntheticSolar Solar = new(Used);
    private static readonly SampleRoof[] Roofs = [new(4), new(2), new(0), new(0)];
    private static readonly Dataset Net = Used.WithMeters(Roofs.Zip(Used.Meters, (roof, meter) => Solar.Under(roof, meter)))
        .WithWeather(Solar.Radiation);

    [Theory]
    [InlineData("2d")]
    [InlineData("4h")]
    public void A_net_forecast_stays_as_it_is_and_its_parts_add_up(string horizon)
    {
        ForecastsByLead split = Replay(Net, Channel.Net, horizon),
            plain = Replay(Net, Channel.Import, horizon);

        foreach ((ForecastSet set, ForecastSet same) in split.Leads.Zip(plain.Leads))
        {
            Assert.Equal(
                same.Meters.Select(meter => meter.Values.Values.ToArray()),
                set.Meters.Select(meter => meter.Values.Values.ToArray())
            );
            Assert.All(same.Meters, meter => Assert.True(meter.Generation.IsEmpty));
            Assert.Equal([true, true, false, false], set.Meters.Select(meter => meter.HasGeneration));
            Assert.True(set.Totals.Count > 1);
            foreach (int step in Enumerable.Range(set.First, set.End - set.First))
            {
                Assert.All(set.Meters, meter => Assert.InRange(meter.UseAt(step), 0, 10));
                Assert.All(set.Totals, total =>
                    Assert.Equal(
                        set.Meters.Where(meter => total.MeterIds.Contains(meter.MeterId)).Sum(meter => meter.Generation[step]),
                        total.Sum.Generation[step],
                        1e-4
                    )
                );
                Assert.True(Solar.SunAt(step).Up > 0 || set.Totals[0].Sum.Generation[step] == 0);
            }

            Series made = set.Meters[0].Generation.Map((step, _) => Solar.KwhOf(Roofs[0], step));
            Assert.InRange(made.Map((step, kwh) => kwh - set.Meters[0].Generation[step]).MeanSize() / made.Mean(), 0, 0.25);
        }
    }

    [Fact]
    public void Generation_owes_nothing_to_readings_after_the_cut_off()
    {
        int origin = Net.Calendar.StartOf(Net.LastDay.PlusDays(-5));
        Dataset enlarged = Net.WithMeters(Net.Meters.Select(meter => Solar.Under(new SampleRoof(5), meter, origin)));
        float[] Total(Dataset data, int at) => [.. Replay(data, Channel.Net, "2d").From(at).Totals[0].Sum.Generation.Values];

        Assert.Equal(Total(Net, 0), Total(enlarged, 0));
        Assert.True(Total(enlarged, 5).Sum() > 2 * Total(Net, 5).Sum());
    }

    [Fact]
    public void A_meter_that_has_left_or_that_nobody_knew_of_adds_no_generation_to_the_total()
    {
        int origin = Net.Calendar.StartOf(Net.LastDay.PlusDays(-5));
        Dataset data = Net.WithMeters([
            Net.Meters[0].Between(0, origin - (30 * 24)),
            Net.Meters[1].Between(origin, Net.End),
            .. Net.Meters.Skip(2),
        ]);

        Assert.Equal(new float[48], Replay(data, Channel.Net, "2d").From(0).Totals[0].Sum.Generation.Values.ToArray());
    }

    [Fact]
    public async Task Meters_with_panels_are_found_from_their_export_while_import_is_forecast()
    {
        await ImportAsync();
        MeterStore meters = Get<MeterStore>();

        IReadOnlyList<MeterSummary> found = (
            await meters.ListAsync(Analyst, PortfolioId, new MeterQuery { Filter = MeterFilter.Solar }, Token)
        ).Items;

        Assert.Equal(Net.Meters.Take(2).Select(meter => meter.Id), found.Select(meter => meter.MeterId));
        Assert.All(found.Zip(Roofs), each => Assert.InRange(each.First.SolarKw!.Value / each.Second.Kw, 0.8, 1.2));
        Assert.Equal(found[0].SolarKw, (await meters.GetAsync(Analyst, PortfolioId, found[0].MeterId, Token)).Roof!.Kw);
        Assert.Equal([2, 2], (await meters.DigestAsync(Analyst, PortfolioId, Token))!.Digest.Solar.Select(month => month.Meters));
    }

    [Fact]
    public async Task Every_file_of_net_forecasts_ends_in_use_and_generation()
    {
        await ImportAsync();
        await Get<DataHistory>().SetChannelAsync(Analyst, PortfolioId, Channel.Net, Token);
        ModelVersion version = (await BacktestAsync(0, "week-mean"))[0];
        await PromoteAsync(version);
        await using PlatformDb db = Open();
        await using var printed = new StringWriter();
        ForecastCsv.Write(printed, Channel.Net, [("week-mean", Replay(Net, Channel.Net, "2d"))]);

        string[] files =
        [
            printed.ToString(),
            await TextAsync(
                Get<ForecastDownloads>().OpenAsync(Analyst, (await IssuedAsync())[^1].Id, ForecastDownloads.AllFile, Token)
            ),
            await TextAsync(
                Get<RunDownloads>()
                    .OpenAsync(
                        Analyst,
                        (await db.Runs.SingleAsync(Token)).Id,
                        RunDownloads.ForecastsFile,
                        null,
                        null,
                        new(1, 1),
                        Token
                    )
            ),
        ];

        Assert.All(files, file =>
        {
            string[] lines = file.TrimEnd().Split('\n');
            (double Net, double Use, double Generation)[] rows =
            [
                .. lines
                    .Skip(1)
                    .Select(line => line.Split(','))
                    .Select(cells => (Number(cells[3]), Number(cells[^2]), Number(cells[^1]))),
            ];
            Assert.EndsWith(",channel,unit,use,generation", lines[0]);
            Assert.All(rows, row => Assert.Equal(row.Net + row.Generation, row.Use, 1e-4));
            Assert.InRange(rows.Max(row => row.Generation), 2, 6);
        });
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static async Task<string> TextAsync(Task<Download> download)
    {
        using var bytes = new MemoryStream();
        await (await download).WriteAsync(bytes, Token);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private ForecastsByLead Replay(Dataset data, Channel channel, string horizon)
    {
        var spec = new ForecastSpec(Horizon.Parse(horizon), 0, null, channel);
        var backtest = new Backtest(data, new Split(data.FirstDay, data.LastDay.PlusDays(-5), data.LastDay), spec, seed: 0);
        Entry entry = Models.Entry("week-mean", spec.Horizon, Synthetic.Settings("segments=daytime"));
        return backtest.Forecast(backtest.Train(entry, backtest.Plan(entry), new Work()), new Work());
    }

    private async Task ImportAsync()
    {
        await WaitUntilAsync(Net.LastDay, "23:30");
        Clock.Now = Clock.Now.AddHours(5);
        IEnumerable<string> rows =
            from meter in Net.Meters
            from at in meter.Load.Measured()
            select $"{meter.Id},{CsvText.Cell(Net.Calendar.Grid.StartOf(at.Step))},{Math.Max(at.Value, 0):0.000},{Math.Max(-at.Value, 0):0.000}";
        await UploadAsync(string.Join('\n', rows.Prepend("meter,time,import kWh,export kWh")));
        await using var weather = new StringWriter();
        WeatherCsv.Write(weather, Solar.Radiation.Records(Net.Calendar.Grid));
        await UploadAsync(weather.ToString(), UploadKind.Weather);
        await IdleAsync();
    }
}
