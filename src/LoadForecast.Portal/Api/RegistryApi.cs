using LoadForecast.Core.Metering;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Retention;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class RegistryApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/portfolios/{id:guid}/versions", VersionsAsync)
            .WithSummary("List a portfolio's model versions, newest first");
        api.MapPost("/versions/{id:guid}/promote", PromoteAsync)
            .WithSummary("Refit a version on all the data, and make the result champion");
        api.MapPost("/versions/{id:guid}/challenge", ChallengeAsync).WithSummary("Refit it, and put the result on trial");
        api.MapPost("/versions/{id:guid}/roll-back", (Guid id, Call call, Promotions steps) =>
                call.DoAsync(steps.RollBackAsync, id)
            )
            .WithSummary("Make it champion again. It must be the latest former one");
        api.MapPost("/versions/{id:guid}/archive", (Guid id, Call call, Promotions steps) => ArchiveAsync(id, true, call, steps))
            .WithSummary("Archive it");
        api.MapPost("/versions/{id:guid}/restore", (Guid id, Call call, Promotions steps) => ArchiveAsync(id, false, call, steps))
            .WithSummary("Take it out of the archive");
        api.MapGet("/refits/{id:guid}", RefitAsync).WithSummary("Get a refit's state, and the result of its trial");
        api.MapPost("/refits/{id:guid}/approve", (Guid id, Call call, Promotions steps) => call.DoAsync(steps.ApproveAsync, id))
            .WithSummary("Promote a challenger that has won");
        api.MapPost("/refits/{id:guid}/withdraw", (Guid id, Call call, Promotions steps) => call.DoAsync(steps.WithdrawAsync, id))
            .WithSummary("End a refit or its trial");
        api.MapGet("/portfolios/{id:guid}/deployments", DeploymentsAsync)
            .WithSummary("List a portfolio's champion and settings at each horizon");
        api.MapPut("/deployments/{id:guid}/settings", ConfigureAsync)
            .TakesIfMatch()
            .WithSummary("Replace the settings. Those left out get their defaults");
        api.MapPost("/deployments/{id:guid}/stop", (Guid id, Call call, Promotions steps) => call.DoAsync(steps.StopAsync, id))
            .WithSummary("Stop forecasting");
        api.MapGet("/portfolios/{id:guid}/retention", RetentionAsync)
            .WithSummary("Get for how many days things are kept. Null is for ever");
        api.MapPut("/portfolios/{id:guid}/retention", RetainAsync)
            .TakesIfMatch()
            .WithSummary("Replace that. It takes effect after a day");
    }

    private static async Task<Page<ModelVersion>> VersionsAsync(
        Guid id,
        bool? archived,
        int? page,
        Call call,
        ModelRegistry registry
    ) => Page.Of(await registry.ListAsync(call.Caller, id, archived ?? false, Page.Number(page), call.Token), Of);

    private static async Task<Accepted<Refit>> PromoteAsync(Guid id, Call call, Promotions steps, ModelRegistry registry)
    {
        Guid refitId = await steps.PromoteAsync(call.Caller, id, call.Token);
        return await StartedAsync(refitId, call, registry);
    }

    private static async Task<Accepted<Refit>> ChallengeAsync(Guid id, Call call, Promotions steps, ModelRegistry registry)
    {
        Guid refitId = await steps.ChallengeAsync(call.Caller, id, call.Token);
        return await StartedAsync(refitId, call, registry);
    }

    private static async Task<Accepted<Refit>> StartedAsync(Guid refitId, Call call, ModelRegistry registry) =>
        TypedResults.Accepted($"{ApiRoutes.Root}/refits/{refitId}", await RefitAsync(refitId, call, registry));

    private static async Task<Refit> RefitAsync(Guid id, Call call, ModelRegistry registry) =>
        Of(await registry.RefitAsync(call.Caller, id, call.Token));

    private static async Task<NoContent> ArchiveAsync(Guid id, bool isArchived, Call call, Promotions steps)
    {
        await steps.ArchiveAsync(call.Caller, id, isArchived, call.Token);
        return TypedResults.NoContent();
    }

    private static async Task<Page<Deployment>> DeploymentsAsync(Guid id, int? page, Call call, ModelRegistry registry) =>
        Page.Of(
            from view in await registry.DeploymentsAsync(call.Caller, id, call.Token)
            let live = view.Deployment
            select new Deployment(
                live.Id,
                live.Horizon,
                live.ChampionId,
                view.Former?.Id,
                view.Refit?.Refit.Id,
                live.NextForecastAt,
                live.Settings,
                Call.ETagOf(live.Stamp)
            ),
            page
        );

    private static async Task<NoContent> ConfigureAsync(Guid id, LiveSettings settings, Call call, Promotions steps)
    {
        await steps.ConfigureAsync(call.Caller, id, settings, call.Token, call.Seen);
        return TypedResults.NoContent();
    }

    private static async Task<Retention> RetentionAsync(Guid id, Call call, RetentionStore store)
    {
        RetentionPolicy policy = await store.GetAsync(call.Caller, id, call.Token);
        call.Tag(policy.Stamp);
        return new Retention(policy.RunDays, policy.ForecastDays, policy.ArtifactDays);
    }

    private static async Task<NoContent> RetainAsync(Guid id, Retention asked, Call call, RetentionStore store)
    {
        await store.SetAsync(call.Caller, id, asked.RunDays, asked.ForecastDays, asked.ArtifactDays, call.Token, call.Seen);
        return TypedResults.NoContent();
    }

    private static ModelVersion Of(VersionView view)
    {
        var version = view.Version;
        return new(
            version.Id,
            version.Number,
            version.Model,
            view.Recipe.Options,
            version.Horizon,
            view.Recipe.Spec.DelayHours,
            view.Recipe.Seed,
            version.DataVersion,
            version.TrainedUntil,
            view.RunId,
            version.RefitOf,
            view.Backtest?.Meters,
            view.Backtest?.Total,
            version.ArtifactChecksum,
            version.ArtifactFormat,
            version.CreatedBy,
            version.CreatedAt,
            ClockTime.Write(view.Recipe.Spec.IssueTime),
            view.Recipe.Spec.Channel,
            [.. (view.Backtest?.ByLead ?? []).Select(lead => lead.Total.Wape)]
        );
    }

    private static Refit Of(RefitView view) =>
        new(
            view.Refit.Id,
            view.Refit.DeploymentId,
            view.Refit.IsChallenger,
            view.Refit.State,
            view.Progress,
            view.Error,
            view.Refit.VersionId,
            view.Refit.TrialFrom,
            view.Refit.TrialTo,
            view.Trial?.Champion,
            view.Trial?.Challenger
        );

    /// <param name="Meters">In its backtest.</param>
    internal sealed record ModelVersion(
        Guid Id,
        int Number,
        string Model,
        IReadOnlyDictionary<string, string> Options,
        Horizon Horizon,
        double DelayHours,
        int Seed,
        int DataVersion,
        DateTime TrainedUntil,
        Guid? RunId,
        int? RefitOf,
        Scores? Meters,
        Scores? Total,
        string ArtifactSha256,
        int ArtifactFormat,
        string CreatedBy,
        DateTime CreatedAt,
        string? IssueTime,
        Channel Channel,
        double?[] TotalWapeByLead
    );

    internal sealed record Refit(
        Guid Id,
        Guid DeploymentId,
        bool IsChallenger,
        RefitState State,
        double Progress,
        string? Error,
        Guid? VersionId,
        DateOnly? TrialFrom,
        DateOnly? TrialTo,
        TrialScore? ChampionRmse,
        TrialScore? ChallengerRmse
    );

    internal sealed record Deployment(
        Guid Id,
        Horizon Horizon,
        Guid? ChampionId,
        Guid? FormerChampionId,
        Guid? LatestRefitId,
        DateTime? NextForecastAt,
        LiveSettings Settings,
        string Etag
    );

    internal sealed record Retention(int? RunDays = null, int? ForecastDays = null, int? ArtifactDays = null);
}
