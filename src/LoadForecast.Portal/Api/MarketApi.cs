using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class MarketApi
{
    private const int UsualDays = 30;
    private const int MostDays = 366;

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/portfolios/{id:guid}/market", MarketAsync)
            .WithSummary("Get its currency, and the unit, interval and loss factor of its files");
        api.MapPut("/portfolios/{id:guid}/market", SetMarketAsync)
            .TakesIfMatch()
            .WithSummary("Replace those. What is left out gets its default");
        api.MapGet("/deployments/{id:guid}/terms", TermsAsync)
            .WithSummary("Get the quantile that it nominates, and the rival that it blends in");
        api.MapPut("/deployments/{id:guid}/terms", SetTermsAsync)
            .TakesIfMatch()
            .WithSummary("Replace those, for the days that nobody has approved yet");
        api.MapGet("/deployments/{id:guid}/worth", LiveAsync)
            .WithSummary("Get the errors and costs of its latest days beside the rivals', and what each override gained");
        api.MapGet("/runs/{id:guid}/worth", OfRunAsync).WithSummary("Get the errors and costs of its entries beside the rivals'");
    }

    private static async Task<MarketTerms> MarketAsync(Guid id, Call call, PortfolioStore portfolios)
    {
        MarketTerms terms = (await portfolios.GetAsync(call.Caller, id, call.Token)).Portfolio.ReadMarket();
        call.Tag(terms.Stamp);
        return terms;
    }

    private static Task<NoContent> SetMarketAsync(Guid id, MarketTerms terms, Call call, MarketStore store) =>
        call.DoAsync((caller, _, token) => store.SetTermsAsync(caller, id, terms, token, call.Seen), id);

    private static async Task<NominationTerms> TermsAsync(Guid id, Call call, NominationStore store)
    {
        NominationTerms terms = await store.TermsAsync(call.Caller, id, call.Token);
        call.Tag(terms.Stamp);
        return terms;
    }

    private static Task<NoContent> SetTermsAsync(Guid id, NominationTerms terms, Call call, NominationEditor editor) =>
        call.DoAsync((caller, _, token) => editor.SetTermsAsync(caller, id, terms, token, call.Seen), id);

    private static async Task<Comparison> LiveAsync(Guid id, int? days, Call call, LiveWorth worth) =>
        days is < 1 or > MostDays ? throw new InputException($"The query's days cannot be {days}. Give 1 to {MostDays}.")
        : await worth.GetAsync(call.Caller, id, days ?? UsualDays, call.Token) is not { } view ? Comparison.None
        : Of(view.Worth, view.From.ToDateOnly(), view.To.ToDateOnly()) with
        {
            Overrides =
            [
                .. view.Overrides.Select(each => new OverrideGain(
                    each.Day.ToDateOnly(),
                    each.Override.Id,
                    each.Override.Reason,
                    each.AvoidedKwh,
                    each.Saved
                )),
            ],
        };

    private static async Task<Comparison> OfRunAsync(Guid id, Call call, RunReports reports, MarketStore store) =>
        await reports.ReportAsync(call.Caller, id, call.Token) is { } report
        && await store.WorthAsync(call.Caller, report, call.Token) is { } worth
            ? Of(worth, report.Run.TestFrom, report.Run.TestTo)
            : Comparison.None;

    private static Comparison Of(Worth worth, DateOnly from, DateOnly to) =>
        new(
            from,
            to,
            worth.Currency,
            [
                .. worth.Ranked.Select(each => new Placed(
                    each.Name,
                    each.Contender.Kind,
                    each.Wape,
                    each.Bias,
                    each.Errors.Rmse,
                    each.Cost,
                    each.CostPerMwh,
                    each.SavingAgainst(worth.Contest.WeekMean),
                    each.SavingAgainst(worth.Contest.Rival),
                    worth.Contest.Rival is { } rival && rival != each ? each.Over(rival).IsReal : null
                )),
            ],
            [.. worth.Findings, .. worth.Caveats],
            worth.Lean?.Quantile is { } level ? QuantileLevels.Names[level] : null,
            [.. worth.Blends.Select(blend => new Blend(blend.Rival, blend.Share, blend.Gain.Percent))],
            Overrides: []
        );

    /// <param name="Forecasts">Empty while there is nothing to compare.</param>
    internal sealed record Comparison(
        DateOnly? From,
        DateOnly? To,
        string? Currency,
        Placed[] Forecasts,
        string[] Notes,
        string? CheapestQuantile,
        Blend[] Blends,
        OverrideGain[] Overrides
    )
    {
        public static Comparison None { get; } = new(null, null, null, [], [], null, [], []);
    }

    /// <param name="BeatsRival">By more than chance.</param>
    internal sealed record Placed(
        string Name,
        ContenderKind Kind,
        double? Wape,
        double? Bias,
        double Rmse,
        double? Cost,
        double? CostPerMwh,
        double? SavingAgainstWeekMean,
        double? SavingAgainstRival,
        bool? BeatsRival
    );

    internal sealed record Blend(string Rival, double RivalShare, double RmseGainPercent);

    internal sealed record OverrideGain(DateOnly Date, Guid OverrideId, string Reason, double AvoidedKwh, double? Saved);
}
