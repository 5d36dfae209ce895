using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Summaries;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class PortfolioApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios", CreateAsync).WithSummary("Create a portfolio");
        api.MapGet("/portfolios", ListAsync).WithSummary("List the portfolios");
        api.MapGet("/portfolios/{id:guid}", GetAsync).WithSummary("Get a portfolio");
        api.MapPatch("/portfolios/{id:guid}", ChangeAsync)
            .TakesIfMatch()
            .WithSummary("Set its name, holiday region, channel or gate closure");
        api.MapDelete("/portfolios/{id:guid}", (Guid id, Call call, PortfolioStore store) => call.DoAsync(store.DeleteAsync, id))
            .WithSummary("Delete it with all that it holds");
        api.MapGet("/portfolios/{id:guid}/meters", MetersAsync).WithSummary("List its meters, as of its latest summary");
        api.MapGet("/portfolios/{id:guid}/customers", CustomersAsync)
            .WithSummary("Count its customers, and those gained and lost in each month");
        api.MapGet("/portfolios/{id:guid}/readings", async (Guid id, Call call, DataExports files) =>
                call.Send(await files.ReadingsAsync(call.Caller, id, call.Token))
            )
            .WithSummary("Download its readings as CSV: meter_id,timestamp,kwh");
        api.MapGet("/portfolios/{id:guid}/quality", async (Guid id, Call call, DataExports files) =>
                call.Send(await files.QualityAsync(call.Caller, id, call.Token))
            )
            .WithSummary("Download its quality report as CSV");
    }

    private static async Task<Created<Portfolio>> CreateAsync(NewPortfolio asked, Call call, PortfolioStore store)
    {
        Guid id = await store.CreateAsync(
            call.Caller,
            asked.Name,
            asked.TimeZone,
            asked.HolidayRegion,
            isSynthetic: false,
            call.Token,
            ClockTime.Read(asked.GateClosure, "gateClosure")
        );
        return TypedResults.Created($"{ApiRoutes.Root}/portfolios/{id}", await GetAsync(id, call, store));
    }

    private static async Task<Page<Portfolio>> ListAsync(int? page, Call call, PortfolioStore store) =>
        Page.Of((await store.ListAsync(call.Caller, call.Token)).Select(Of), page);

    private static async Task<Portfolio> GetAsync(Guid id, Call call, PortfolioStore store)
    {
        PortfolioView view = await store.GetAsync(call.Caller, id, call.Token);
        call.Tag(view.Stamp);
        return Of(view);
    }

    private static async Task<Portfolio> ChangeAsync(
        Guid id,
        PortfolioChange asked,
        Call call,
        PortfolioStore store,
        DataHistory history
    )
    {
        await (
            asked switch
            {
                ({ } region, null, null, null) => store.SetHolidayRegionAsync(call.Caller, id, region, call.Token, call.Seen),
                (null, { } channel, null, null) => history.SetChannelAsync(call.Caller, id, channel, call.Token, call.Seen),
                (null, null, { } time, null) => store.SetGateClosureAsync(
                    call.Caller,
                    id,
                    ClockTime.Read(time, "gateClosure"),
                    call.Token,
                    call.Seen
                ),
                (null, null, null, { } name) => store.RenameAsync(call.Caller, id, name, call.Token, call.Seen),
                _ => throw new InputException(
                    "A call changes one thing. Send either name, channel, holidayRegion or gateClosure. The last two may be empty."
                ),
            }
        );
        return await GetAsync(id, call, store);
    }

    private static async Task<Page<Meter>> MetersAsync(
        Guid id,
        string? search,
        int? page,
        Call call,
        PortfolioStore portfolios,
        MeterStore meters
    )
    {
        await portfolios.GetAsync(call.Caller, id, call.Token);
        return Page.Of(
            await meters.ListAsync(call.Caller, id, new MeterQuery(search ?? "", Page: Page.Number(page)), call.Token),
            Of
        );
    }

    private static Meter Of(MeterSummary meter) =>
        new(
            meter.MeterId,
            meter.FirstDay,
            meter.LastDay,
            meter.Completeness,
            meter.DailyKwh,
            meter.PeakKw,
            [.. meter.Findings()],
            meter.ReadAttributes(),
            meter.TotalKwh,
            (float?)meter.SolarKw
        );

    private static async Task<CustomerBook> CustomersAsync(Guid id, Call call, MeterStore meters) =>
        (await meters.DigestAsync(call.Caller, id, call.Token))?.Digest.Customers ?? throw new NotFoundException("summary");

    private static Portfolio Of(PortfolioView view) =>
        new(
            view.Portfolio.Id,
            view.Portfolio.Name,
            view.Portfolio.TimeZone,
            view.Portfolio.HolidayRegion,
            view.Channel,
            view.Data?.Grid?.Minutes,
            view.Data?.Meters ?? 0,
            view.Data?.FirstDay,
            view.Data?.LastDay,
            view.Data?.Number ?? 0,
            view.Portfolio.IsSynthetic,
            ClockTime.Write(view.Portfolio.GateClosure),
            view.NeedsChannelChoice,
            view.TotalKwh
        );

    /// <param name="GateClosure">The local time by which it must nominate the next day, such as 10:00.</param>
    internal sealed record NewPortfolio(string Name, string TimeZone, string? HolidayRegion = null, string? GateClosure = null);

    internal sealed record PortfolioChange(
        string? HolidayRegion = null,
        Channel? Channel = null,
        string? GateClosure = null,
        string? Name = null
    );

    internal sealed record Portfolio(
        Guid Id,
        string Name,
        string TimeZone,
        string? HolidayRegion,
        Channel Channel,
        int? IntervalMinutes,
        int Meters,
        DateOnly? FirstDay,
        DateOnly? LastDay,
        int DataVersion,
        bool IsSynthetic,
        string? GateClosure,
        bool NeedsChannelChoice,
        double? TotalKwh
    );

    internal sealed record Meter(
        string Id,
        DateOnly FirstDay,
        DateOnly LastDay,
        double Completeness,
        double? DailyKwh,
        double? PeakKw,
        FindingKind[] Findings,
        Dictionary<string, string> Attributes,
        double? TotalKwh,
        float? SolarKw
    );
}
