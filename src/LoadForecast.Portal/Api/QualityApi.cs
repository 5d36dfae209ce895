using LoadForecast.Core.Quality;
using LoadForecast.Platform.Quality;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class QualityApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/portfolios/{id:guid}/suspect-readings", SuspectsAsync)
            .WithSummary("List the readings that are held back, as of its latest summary");
        api.MapPost("/portfolios/{id:guid}/acceptances", AcceptAsync).WithSummary("Accept suspect readings as real");
        api.MapPost("/portfolios/{id:guid}/abnormal-periods", ExcludeAsync)
            .WithSummary("Keep some days out of models, scores and rankings");
        api.MapGet("/portfolios/{id:guid}/rulings", RulingsAsync).WithSummary("List its acceptances and abnormal periods");
        api.MapDelete("/rulings/{id:guid}", (Guid id, Call call, QualityReview review) => call.DoAsync(review.WithdrawAsync, id))
            .WithSummary("Withdraw an acceptance or an abnormal period");
    }

    private static async Task<Page<SuspectReadings>> SuspectsAsync(Guid id, int? page, Call call, QualityReview review) =>
        Page.Of(
            (await review.IncidentsAsync(call.Caller, id, call.Token) ?? []).Select(each => new SuspectReadings(
                each.Key,
                each.Reason,
                each.FirstDay,
                each.LastDay,
                each.Meters,
                each.Examples,
                each.Readings,
                each.Kwh
            )),
            page
        );

    private static async Task<RulingLine> AcceptAsync(Guid id, NewAcceptance asked, Call call, QualityReview review) =>
        Of(await review.AcceptAsync(call.Caller, id, asked.Key, call.Token));

    private static async Task<RulingLine> ExcludeAsync(Guid id, NewAbnormalPeriod asked, Call call, QualityReview review) =>
        Of(await review.ExcludeAsync(call.Caller, id, asked.From, asked.To, asked.Name, call.Token));

    private static async Task<Page<RulingLine>> RulingsAsync(Guid id, int? page, Call call, QualityReview review) =>
        Page.Of((await review.RulingsAsync(call.Caller, id, call.Token)).Select(Of), page);

    private static RulingLine Of(Ruling ruling) =>
        new(ruling.Id, ruling.Kind, ruling.FirstDay, ruling.LastDay, ruling.Note, ruling.CreatedBy, ruling.CreatedAt);

    /// <param name="Examples">The ids of its first few meters.</param>
    internal sealed record SuspectReadings(
        string Key,
        HoldReason Reason,
        DateOnly From,
        DateOnly To,
        int Meters,
        IReadOnlyList<string> Examples,
        long Readings,
        double Kwh
    );

    /// <param name="Key">From the list of suspect readings.</param>
    internal sealed record NewAcceptance(string Key);

    /// <param name="From">The first local day, such as 2021-02-15.</param>
    /// <param name="To">The last one, which is included.</param>
    internal sealed record NewAbnormalPeriod(string From, string To, string Name);

    internal sealed record RulingLine(
        Guid Id,
        RulingKind Kind,
        DateOnly From,
        DateOnly To,
        string Note,
        string CreatedBy,
        DateTime CreatedAt
    );
}
