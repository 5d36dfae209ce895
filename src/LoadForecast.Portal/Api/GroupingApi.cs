using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class GroupingApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios/{id:guid}/groupings", DraftAsync)
            .WithSummary("Find groups. The draft replaces the key's earlier one until it is named");
        api.MapGet("/portfolios/{id:guid}/groupings", ListAsync).WithSummary("List a portfolio's saved groupings");
        api.MapGet("/groupings/{id:guid}", GetAsync).WithSummary("Get a grouping with its groups");
        api.MapPut("/groupings/{id:guid}/name", NameAsync).TakesIfMatch().WithSummary("Save it under a name, for runs to use");
        api.MapPost("/groupings/{id:guid}/moves", MoveAsync).TakesIfMatch().WithSummary("Move a meter to another group");
        api.MapDelete("/groupings/{id:guid}", (Guid id, Call call, GroupingStore store) => call.DoAsync(store.DeleteAsync, id))
            .WithSummary("Delete it");
    }

    private static async Task<Accepted<Grouping>> DraftAsync(Guid id, NewGrouping asked, Call call, GroupingStore store)
    {
        var rule = new GroupingRule(asked.Kind, asked.Size, asked.Profile, asked.Attribute);
        Guid draft = await store.DraftAsync(call.Caller, id, rule, asked.LastDay, call.Token);
        return TypedResults.Accepted($"{ApiRoutes.Root}/groupings/{draft}", await GetAsync(draft, call, store));
    }

    private static async Task<Page<GroupingLine>> ListAsync(
        Guid id,
        int? page,
        Call call,
        PortfolioStore portfolios,
        GroupingStore store
    )
    {
        await portfolios.GetAsync(call.Caller, id, call.Token);
        return Page.Of(
            from saved in await store.ListAsync(call.Caller, id, call.Token)
            select new GroupingLine(saved.Id, saved.Name, saved.Kind, saved.Groups, saved.Meters, saved.SawLoadUntil),
            page
        );
    }

    private static async Task<Grouping> GetAsync(Guid id, Call call, GroupingStore store)
    {
        (SavedGrouping saved, Job job, GroupingStudy? study) = await store.GetAsync(call.Caller, id, call.Token);
        call.Tag(saved.NameStamp.And(saved.GroupsStamp));
        return new Grouping(
            saved.Id,
            saved.Name,
            saved.Kind,
            job.State,
            job.Error,
            [.. study?.Grouping.Groups.Select(group => new Group(group.Name, group.Meters)) ?? []],
            study?.Silhouettes ?? []
        );
    }

    private static async Task<NoContent> NameAsync(Guid id, GroupingName asked, Call call, GroupingStore store)
    {
        await store.NameAsync(call.Caller, id, asked.Name, call.Token, call.Seen);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> MoveAsync(Guid id, Move asked, Call call, GroupingStore store)
    {
        await store.MoveAsync(call.Caller, id, asked.MeterId, asked.Group, call.Token, call.Seen);
        return TypedResults.NoContent();
    }

    internal sealed record NewGrouping(
        GroupingKind Kind,
        int? Size = null,
        ProfileKind Profile = default,
        string Attribute = "",
        DateOnly? LastDay = null
    );

    internal sealed record GroupingName(string Name);

    internal sealed record Move(string MeterId, string Group);

    internal sealed record GroupingLine(Guid Id, string? Name, GroupingKind Kind, int Groups, int Meters, DateOnly? SawLoadUntil);

    internal sealed record Grouping(
        Guid Id,
        string? Name,
        GroupingKind Kind,
        JobState State,
        string? Error,
        Group[] Groups,
        IReadOnlyList<SilhouetteAt> Silhouettes
    );

    internal sealed record Group(string Name, IReadOnlyList<string> Meters);
}
