using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class LayoutApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/uploads/{id:guid}/layouts", SaveAsync).TakesIfMatch().WithSummary("Save how it was read as a named layout");
        api.MapGet("/layouts", async (int? page, Call call, LayoutStore store) =>
                Page.Of((await store.ListAsync(call.Caller, call.Token)).Select(Of), page)
            )
            .WithSummary("List the saved layouts");
        api.MapGet("/layouts/{id:guid}/file", async (Guid id, Call call, LayoutStore store) =>
                call.Send(await store.DownloadAsync(call.Caller, id, call.Token))
            )
            .WithSummary("Download a layout for the command line");
        api.MapDelete("/layouts/{id:guid}", (Guid id, Call call, LayoutStore store) => call.DoAsync(store.DeleteAsync, id))
            .WithSummary("Delete a layout. Files that were read with it stay as they are");
    }

    private static async Task<Created<Layout>> SaveAsync(Guid id, NewLayout asked, Call call, LayoutStore store)
    {
        SavedLayout saved = await store.SaveAsync(call.Caller, id, asked.Name, call.Token, call.Seen);
        return TypedResults.Created($"{ApiRoutes.Root}/layouts/{saved.Id}/file", Of(saved));
    }

    private static Layout Of(SavedLayout saved) =>
        new(saved.Id, saved.Name, saved.Kind, saved.Read().Typed(), saved.CreatedBy, saved.CreatedAt);

    internal sealed record NewLayout(string Name);

    /// <param name="Options">By their names in an upload's query string.</param>
    internal sealed record Layout(
        Guid Id,
        string Name,
        UploadKind Kind,
        IReadOnlyDictionary<string, string[]> Options,
        string CreatedBy,
        DateTime CreatedAt
    );
}
