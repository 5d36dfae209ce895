using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class ProgrammeApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios/{id:guid}/programmes", CreateAsync).WithSummary("Create a programme, and rank its candidates");
        api.MapGet("/portfolios/{id:guid}/programmes", ListAsync).WithSummary("List a portfolio's programmes");
        api.MapGet("/programmes/{id:guid}", GetAsync).WithSummary("Get a programme with its selection");
        api.MapGet("/programmes/{id:guid}/curve", CurveAsync)
            .WithSummary("List the kW that the best set of each number of customers could shed");
        api.MapPut("/programmes/{id:guid}", UpdateAsync)
            .WithSummary("Replace its terms. Name the revision that you started from");
        api.MapPost("/programmes/{id:guid}/rank", (Guid id, Call call, ProgrammeStore store) =>
                call.DoAsync(store.RankAgainAsync, id)
            )
            .WithSummary("Rank again on the latest data");
        api.MapDelete("/programmes/{id:guid}", (Guid id, Call call, ProgrammeStore store) => call.DoAsync(store.DeleteAsync, id))
            .WithSummary("Delete it");
    }

    private static async Task<Accepted<Programme>> CreateAsync(Guid id, Terms asked, Call call, ProgrammeStore store)
    {
        Guid programme = await store.CreateAsync(call.Caller, id, asked.Name, TermsOf(asked), call.Token);
        return TypedResults.Accepted($"{ApiRoutes.Root}/programmes/{programme}", await GetAsync(programme, call, store));
    }

    private static async Task<Programme> UpdateAsync(Guid id, ChangedTerms asked, Call call, ProgrammeStore store)
    {
        await store.UpdateAsync(call.Caller, id, asked.Revision, asked.Terms.Name, TermsOf(asked.Terms), call.Token);
        return await GetAsync(id, call, store);
    }

    private static async Task<Page<Programme>> ListAsync(
        Guid id,
        int? page,
        Call call,
        PortfolioStore portfolios,
        ProgrammeStore store
    )
    {
        await portfolios.GetAsync(call.Caller, id, call.Token);
        return Page.Of((await store.ListAsync(call.Caller, id, call.Token)).Select(Of), page);
    }

    private static async Task<Programme> GetAsync(Guid id, Call call, ProgrammeStore store) =>
        Of(await store.GetAsync(call.Caller, id, call.Token));

    private static async Task<Page<Reach>> CurveAsync(Guid id, int? page, Call call, ProgrammeStore store) =>
        Page.Of(
            from point in (await store.GetAsync(call.Caller, id, call.Token)).Selection?.Curve ?? []
            select new Reach(point.Customers, point.FirmKw, point.MeanKw),
            page
        );

    private static ProgrammeTerms TermsOf(Terms asked)
    {
        var usual = new ProgrammeRules(ClockWindow.ParseRecurring(asked.Window, "window"));
        return new ProgrammeTerms(
            usual with
            {
                Months = asked.Months ?? usual.Months,
                Days = asked.Days,
                MinimumKw = asked.MinimumKw,
                ShedShare = asked.ShedShare ?? usual.ShedShare,
                TargetKw = asked.TargetKw,
                Confidence = asked.Confidence ?? usual.Confidence,
                HistoryDays = asked.HistoryDays ?? usual.HistoryDays,
            }
        )
        {
            Baseline = asked.Baseline ?? BaselineMethod.Recommended,
            // The serialiser lets a null through inside a collection, whatever its type says.
            Settings = asked.BaselineSettings?.ToDictionary(setting => setting.Key, setting => setting.Value ?? "") ?? [],
        };
    }

    private static Programme Of(ProgrammeView view)
    {
        ProgrammeRules rules = view.Terms.Rules;
        Job? unfinished = view.OpenJob ?? view.Jobs.FirstOrDefault(job => job.State == JobState.Failed);
        return new Programme(
            view.Id,
            view.Programme.Revision,
            new Terms(
                view.Programme.Name,
                $"{rules.Window}",
                rules.Months,
                rules.Days,
                rules.MinimumKw,
                rules.ShedShare,
                rules.TargetKw,
                rules.Confidence,
                rules.HistoryDays,
                view.Terms.Baseline,
                view.Terms.Settings
            ),
            unfinished?.State ?? JobState.Succeeded,
            unfinished?.Error,
            view.IsStale,
            view.Ranking?.PotentialKw,
            view.Selection is { } chosen
                ? new Chosen(chosen.MeterIds, chosen.FirmKw, chosen.Target?.IsReached, chosen.InWords(), chosen.Caution)
                : null
        );
    }

    /// <param name="Window">Such as 17:00-20:00.</param>
    internal sealed record Terms(
        string Name,
        string Window,
        IReadOnlyList<int>? Months = null,
        ProgrammeDays Days = default,
        double MinimumKw = 0,
        double? ShedShare = null,
        double? TargetKw = null,
        double? Confidence = null,
        int? HistoryDays = null,
        string? Baseline = null,
        IReadOnlyDictionary<string, string>? BaselineSettings = null
    );

    internal sealed record ChangedTerms(int Revision, Terms Terms);

    internal sealed record Programme(
        Guid Id,
        int Revision,
        Terms Terms,
        JobState State,
        string? Error,
        bool IsStale,
        double? PotentialKw,
        Chosen? Selection
    );

    internal sealed record Chosen(
        IReadOnlyList<string> MeterIds,
        double FirmKw,
        bool? ReachesTarget,
        string Summary,
        string? Caution
    );

    /// <param name="FirmKw">Reached with the programme's confidence.</param>
    internal sealed record Reach(int Customers, float FirmKw, float MeanKw);
}
