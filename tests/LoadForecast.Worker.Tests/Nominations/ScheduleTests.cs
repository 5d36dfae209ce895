using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Portfolios;
using NodaTime;

namespace LoadForecast.Worker.Tests.Nominations;

public class ScheduleTests : DeskTest
{
    [Theory]
    [InlineData("Europe/London", "2024-03-31", 30, MarketUnit.Kwh, 46, "2024-03-31 02:00", 530)]
    [InlineData("Europe/London", "2024-10-27", 30, MarketUnit.Mwh, 50, "2024-10-27 01:00", 0.53)]
    [InlineData("Europe/Berlin", "2024-10-27", 15, MarketUnit.Mw, 100, "2024-10-27 00:30", 1.06)]
    [InlineData("Australia/Adelaide", "2024-06-01", 60, MarketUnit.Mw, 24, "2024-06-01 02:00", 1.06)]
    public async Task A_file_has_each_period_of_the_local_day_once(
        string zone,
        string date,
        int minutes,
        MarketUnit unit,
        int periods,
        string third,
        double value
    )
    {
        (LocalDate day, var calendar) = (
            Typed.Date(date, "day")!.Value,
            new LocalCalendar(new TimeGrid(30), TimeZones.Named(zone))
        );
        Series megawatt = Synthetic.Series(calendar.StartOf(day), calendar.EndOf(day) - calendar.StartOf(day), _ => 500);

        List<object?[]> rows = await Schedule
            .Of(
                megawatt,
                calendar.Grid,
                calendar.Zone,
                new MarketTerms
                {
                    Unit = unit,
                    Minutes = minutes,
                    LossFactor = 1.06,
                }
            )
            .ToTable("Test")
            .Rows.ToListAsync(Token);

        Assert.Equal(Enumerable.Range(1, periods), rows.Select(row => (int)row[1]!));
        Assert.Equal(third, $"{rows[2][2]:yyyy-MM-dd HH:mm}");
        Assert.All(rows, row => Assert.Equal((day.ToDateOnly(), (decimal)value), ((DateOnly)row[0]!, (decimal)row[4]!)));
    }

    [Fact]
    public async Task A_locked_file_keeps_its_terms_and_each_table_of_a_forecast_adds_up_to_the_total_once()
    {
        await OpenDeskAsync("last-week segments=size");
        await Get<MarketStore>()
            .SetTermsAsync(
                Analyst,
                PortfolioId,
                new()
                {
                    Unit = MarketUnit.Mwh,
                    Minutes = 15,
                    LossFactor = 1.1,
                },
                Token
            );
        await WaitUntilAsync(Start, "10:00");
        await Get<MarketStore>().SetTermsAsync(Analyst, PortfolioId, new(), Token);

        (string[][] file, NominatedDay day) = (await FileAsync(Tomorrow), await DayAsync(Tomorrow));
        Assert.Equal(["date", "period", "local_time", "timestamp", "mwh", "state"], file[0]);
        Assert.Equal((97, "locked"), (file.Length, file[1][^1]));
        Assert.Equal(1.1 * day.TotalKwh / 1000, Sum(file, "mwh"), 1e-5);
        foreach (
            string table in new[] { ForecastDownloads.TotalFile, ForecastDownloads.SegmentsFile, ForecastDownloads.MetersFile }
        )
        {
            Assert.Equal(
                day.TotalKwh,
                Sum(
                    await RowsAsync(
                        await Get<ForecastDownloads>().OpenAsync(Analyst, day.Forecast.Source!.ForecastId, table, Token)
                    ),
                    "forecast"
                ),
                0.05
            );
        }
    }

    [Fact]
    public async Task A_total_adds_up_portfolios_each_with_its_own_losses()
    {
        await OpenDeskAsync();
        await Get<MarketStore>().SetTermsAsync(Analyst, PortfolioId, new() { LossFactor = 1.1 }, Token);
        PortfolioId = await Get<PortfolioStore>().CreateAsync(Analyst, "Twin", "Europe/London", null, isSynthetic: true, Token);
        await OpenDeskAsync();
        await Get<MarketStore>().SetTermsAsync(Analyst, PortfolioId, new() { Minutes = 30 }, Token);
        await Editor.ApproveAsync(Analyst, Live, Tomorrow, Token);

        string[][] both = await RowsAsync(
            await Get<NominationFiles>().OpenTotalAsync(Analyst, Tomorrow, [], NominationFiles.CsvFile, new(), Token)
        );

        Assert.Equal((49, "draft"), (both.Length, both[1][^1]));
        Assert.Equal(2.1 * LoadOn(Tomorrow.PlusDays(-7)).Sum(), Sum(both, "kwh"), 0.02);
        Assert.Equal(
            NominationState.Approved,
            (await Get<NominationFiles>().TotalAsync(Analyst, Tomorrow, [PortfolioId], new(), Token)).State
        );
    }

    private static double Sum(string[][] rows, string column) =>
        rows.Skip(1).Sum(row => double.Parse(row[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture));
}
