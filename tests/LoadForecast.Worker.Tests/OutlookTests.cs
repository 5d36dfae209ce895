using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Live;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests;

public class OutlookTests : LiveTest
{
    private static readonly Dataset Sites = new SamplePortfolio(0, 4, new LocalDate(2024, 4, 30), 121)
    {
        IntervalMinutes = 60,
    }.Generate();

    private OutlookStore Store => Get<OutlookStore>();

    [Fact]
    public async Task An_outlook_is_kept_as_issued_and_scored_when_a_month_ends_or_its_readings_change()
    {
        await UploadDaysAsync(Sites, Sites.FirstDay, new(2024, 2, 20));
        Guid id = await MakeAsync(new() { Months = 3 });
        OutlookView issued = await Store.GetAsync(Analyst, id, Token);
        async Task<(double[] Kwh, int Jobs)> AfterAsync(Dataset data, LocalDate from, LocalDate to)
        {
            await UploadDaysAsync(data, from, to);
            await IdleAsync();
            OutlookView view = await Store.GetAsync(Analyst, id, Token);
            Assert.Equal(issued.Outlook!.Save(), view.Outlook!.Save());
            return (
                [.. view.Issued.ReadScores().Select(month => Math.Round(month.ActualKwh))],
                await CountAsync(db => db.Jobs.Where(job => job.Kind == JobKind.ScoreOutlooks))
            );
        }

        double March(Dataset data) =>
            Math.Round(
                data.Meters.Sum(meter =>
                    meter
                        .Load.Between(data.Calendar.StartOf(new(2024, 3, 1)), data.Calendar.StartOf(new(2024, 4, 1)))
                        .Measured()
                        .Sum(each => (double)each.Value)
                )
            );
        Dataset revised = Sites.Changed(new(2024, 3, 12), new(2024, 3, 12), kwh => 1.25f * kwh);

        Assert.Equal(("3 months from March 2024", false), (issued.Issued.Name, issued.Issued.IsHindcast));
        Assert.Equivalent((Array.Empty<double>(), 0), await AfterAsync(Sites, new(2024, 2, 21), new(2024, 3, 30)), strict: true);
        Assert.Equivalent((new[] { March(Sites) }, 1), await AfterAsync(Sites, new(2024, 3, 31), new(2024, 3, 31)), strict: true);
        Assert.Equivalent((new[] { March(Sites) }, 1), await AfterAsync(Sites, new(2024, 4, 1), new(2024, 4, 2)), strict: true);
        Assert.Equivalent(
            (new[] { March(revised) }, 2),
            await AfterAsync(revised, new(2024, 3, 12), new(2024, 3, 12)),
            strict: true
        );
    }

    [Fact]
    public async Task One_that_is_made_afterwards_has_the_command_lines_figures_and_its_scores_at_once()
    {
        await UploadAsync(Sites.ToCsv());
        var terms = new OutlookTerms
        {
            From = new(2024, 3, 1),
            Months = 3,
            Segments = "",
        };

        OutlookView view = await Store.GetAsync(Analyst, await MakeAsync(terms), Token);

        var plain = new Dataset(
            Sites.Calendar.Grid,
            London,
            Sites.Screened().Meters.Select(meter => new Meter(meter.Id, meter.Load) { Holds = meter.Holds })
        );
        Assert.Equal(
            OutlookMaker.Make([plain], plain.Calendar, Channel.Import, terms, new Work()).Outlook.Figures,
            view.Outlook!.Figures
        );
        Assert.Equal((true, 2), (view.Issued.IsHindcast, view.Issued.ReadScores().Length));
    }

    [Fact]
    public async Task A_scenario_that_the_data_cannot_serve_fails_with_its_remedy()
    {
        await UploadAsync(Sites.ToCsv());

        Guid id = await MakeAsync(new() { Months = 1, Scenarios = [new("Cold", WinterC: -2)] });

        OutlookView view = await Store.GetAsync(Analyst, id, Token);
        Assert.Equal(JobState.Failed, view.State);
        Assert.Contains("no temperatures cover enough of the readings. Add them", view.Job!.Error);
        await Assert.ThrowsAsync<InputException>(() =>
            Get<OutlookDownloads>().OpenAsync(Analyst, id, OutlookDownloads.WorkbookFile, Token)
        );
    }

    [Fact]
    public async Task It_names_no_meter_and_goes_with_its_portfolio_as_do_the_hedges()
    {
        await UploadAsync(Sites.ToCsv());
        await UploadAsync(
            $"meter_id,segment,supply_to\n{Sites.Meters[0].Id},shop,2024-05-15\n{Sites.Meters[1].Id},shop,",
            UploadKind.Attributes
        );
        Guid id = await MakeAsync(new() { From = new(2024, 4, 1), Months = 2 });
        await Get<HedgeStore>()
            .AddAsync(Analyst, PortfolioId, new(HedgeProduct.Base, new(2024, 4, 1), new(2024, 4, 1), 0.01), Token);

        await Get<MeterEraser>().EraseAsync(Analyst with { Role = Role.TenantAdmin }, PortfolioId, Sites.Meters[0].Id, Token);
        await IdleAsync();

        OutlookView view = await Store.GetAsync(Analyst, id, Token);
        Assert.Equal([7200, 0], view.Cover().Select(month => month.HedgedKwh));
        Assert.Contains(view.Outlook!.Notes, note => note.Contains("drops 1 customer when the contract ends"));
        Assert.DoesNotContain(
            Sites.Meters[0].Id,
            System.Text.Encoding.UTF8.GetString([.. view.Outlook.Save(), .. view.Issued.Terms, .. view.Issued.Scores!])
        );

        await Get<PortfolioStore>().DeleteAsync(Analyst, PortfolioId, Token);
        await using PlatformDb db = Open();
        Assert.Equal(
            (0, 0, 0, 0),
            (
                await db.Outlooks.CountAsync(Token),
                await db.OutlookContents.CountAsync(Token),
                await db.Hedges.CountAsync(Token),
                await db.Jobs.CountAsync(Token)
            )
        );
    }

    [Fact]
    public async Task A_run_tests_a_month_ahead_but_promotes_nothing()
    {
        await UploadAsync(Sites.ToCsv());

        ModelVersion[] versions = await BacktestAsync(new ForecastSpec(Horizon.Month), "auto", "week-mean");

        Assert.All(versions, version => Assert.Equal(4 * 30 * 24, version.ReadBacktest()!.Meters.Points));
        Assert.True(versions[0].ReadBacktest()!.Total.Wape < versions[1].ReadBacktest()!.Total.Wape);
        Assert.Contains(
            "Make an outlook instead",
            (await Assert.ThrowsAsync<InputException>(() => Promotions.PromoteAsync(Analyst, versions[0].Id, Token))).Message
        );
    }

    private async Task<Guid> MakeAsync(OutlookTerms terms)
    {
        await IdleAsync();
        Guid id = await Store.StartAsync(Analyst, PortfolioId, null, terms, Token);
        await IdleAsync();
        return id;
    }
}
