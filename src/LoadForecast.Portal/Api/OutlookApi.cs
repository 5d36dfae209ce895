using LoadForecast.Core;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Outlooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class OutlookApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios/{id:guid}/outlooks", StartAsync)
            .WithSummary("Make an outlook. Without terms it is for the twelve months after the readings");
        api.MapGet("/portfolios/{id:guid}/outlooks", ListAsync).WithSummary("List a portfolio's outlooks, newest first");
        api.MapGet("/outlooks/{id:guid}", GetAsync)
            .WithSummary("Get an outlook with its figures, its hedge cover and the scores of its ended months");
        api.MapGet("/outlooks/{id:guid}/files/{file}", FileAsync)
            .WithSummary("Download it")
            .WithDescription($"The files are {OutlookDownloads.WorkbookFile}, {string.Join(", ", OutlookDownloads.CsvFiles)}.");
        api.MapDelete("/outlooks/{id:guid}", (Guid id, Call call, OutlookStore store) => call.DoAsync(store.DeleteAsync, id))
            .WithSummary("Delete it");
        api.MapPost("/portfolios/{id:guid}/hedges", AddHedgeAsync)
            .WithSummary("Enter a base or peak block that is already bought");
        api.MapGet("/portfolios/{id:guid}/hedges", HedgesAsync).WithSummary("List a portfolio's blocks");
        api.MapDelete("/hedges/{id:guid}", (Guid id, Call call, HedgeStore store) => call.DoAsync(store.RemoveAsync, id))
            .WithSummary("Remove a block");
    }

    private static async Task<Accepted<OutlookReport>> StartAsync(Guid id, NewOutlook asked, Call call, OutlookStore store)
    {
        static T[] Listed<T>(T?[]? items, string name) =>
            [
                .. (items ?? []).Select(item =>
                    item ?? throw new InputException($"The list of {name} cannot hold null. Leave it out.")
                ),
            ];

        var terms = new OutlookTerms
        {
            From = asked.From,
            Months = asked.Months,
            Segments = asked.Segments,
            Peak = asked.Peak,
            Plans = Listed(asked.Plans, "plans"),
            Scenarios = Listed(asked.Scenarios, "scenarios"),
            Seed = asked.Seed,
        };
        Guid outlook = await store.StartAsync(call.Caller, id, asked.Name, terms, call.Token);
        return TypedResults.Accepted($"{ApiRoutes.Root}/outlooks/{outlook}", await GetAsync(outlook, call, store));
    }

    private static async Task<Page<OutlookLine>> ListAsync(Guid id, int? page, Call call, OutlookStore store) =>
        Page.Of(await store.ListAsync(call.Caller, id, Page.Number(page), Page.Size, call.Token), each => new OutlookLine(
            each.Id,
            each.Name,
            each.FirstDay,
            each.LastDay,
            each.ExpectedKwh,
            each.IsHindcast,
            each.CreatedBy,
            each.CreatedAt
        ));

    private static async Task<OutlookReport> GetAsync(Guid id, Call call, OutlookStore store)
    {
        OutlookView view = await store.GetAsync(call.Caller, id, call.Token);
        IssuedOutlook issued = view.Issued;
        Outlook? made = view.Outlook;
        return new OutlookReport(
            issued.Id,
            issued.PortfolioId,
            issued.Name,
            view.State,
            view.Job?.Error,
            issued.ReadTerms(),
            issued.IsHindcast,
            issued.DataVersion,
            made?.KnownUntil,
            made?.Notes ?? [],
            made?.Figures ?? [],
            view.Cover(),
            made?.Past ?? [],
            issued.ReadScores()
        );
    }

    private static async Task<PushStreamHttpResult> FileAsync(Guid id, string file, Call call, OutlookDownloads files) =>
        call.Send(await files.OpenAsync(call.Caller, id, file, call.Token));

    private static async Task<Created<HedgeLine>> AddHedgeAsync(Guid id, Hedge asked, Call call, HedgeStore store) =>
        TypedResults.Created((string?)null, LineOf(await store.AddAsync(call.Caller, id, asked, call.Token)));

    private static async Task<Page<HedgeLine>> HedgesAsync(Guid id, int? page, Call call, HedgeStore store) =>
        Page.Of((await store.ListAsync(call.Caller, id, call.Token)).Select(LineOf), page);

    private static HedgeLine LineOf(HedgeBlock block) =>
        new(block.Id, block.Product, block.FirstDay, block.LastDay, block.Mw, block.CreatedBy, block.CreatedAt);

    /// <param name="From">The first day of a month. If left out, that of the month after the readings.</param>
    /// <param name="Segments">The attribute that divides the book, or empty for none. If left out, segment where the meters have it.</param>
    internal sealed record NewOutlook(
        string? Name = null,
        DateOnly? From = null,
        int Months = 12,
        string? Segments = null,
        string Peak = PeakHours.Usual,
        SegmentPlan?[]? Plans = null,
        Scenario?[]? Scenarios = null,
        int Seed = 0
    );

    internal sealed record OutlookLine(
        Guid Id,
        string Name,
        DateOnly FirstDay,
        DateOnly LastDay,
        double? ExpectedKwh,
        bool IsHindcast,
        string CreatedBy,
        DateTime CreatedAt
    );

    /// <param name="Cover">Without a scenario, and by the portfolio's blocks as they are now.</param>
    internal sealed record OutlookReport(
        Guid Id,
        Guid PortfolioId,
        string Name,
        JobState State,
        string? Error,
        OutlookTerms Terms,
        bool IsHindcast,
        int? DataVersion,
        DateOnly? KnownUntil,
        IReadOnlyList<string> Notes,
        IReadOnlyList<PeriodFigures> Figures,
        HedgeCover[] Cover,
        IReadOnlyList<PastMonth> Past,
        MonthScore[] Scores
    );

    internal sealed record HedgeLine(
        Guid Id,
        HedgeProduct Product,
        DateOnly From,
        DateOnly To,
        double Mw,
        string CreatedBy,
        DateTime CreatedAt
    );
}
