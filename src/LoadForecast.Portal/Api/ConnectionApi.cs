using LoadForecast.Platform.Connections;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class ConnectionApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/portfolios/{id:guid}/connections", async (Guid id, int? page, Call call, ConnectionStore store) =>
                Page.Of((await store.ListAsync(call.Caller, id, call.Token)).Select(Of), page)
            )
            .WithSummary("List its feeds and deliveries");
        api.MapPost("/portfolios/{id:guid}/connections", AddAsync)
            .WithSummary("Add a connection. A signing secret that is made for a webhook is shown only in this answer");
        api.MapGet("/connections/{id:guid}", GetAsync).WithSummary("Get a connection, without its secret");
        api.MapPut("/connections/{id:guid}", ChangeAsync)
            .TakesIfMatch()
            .WithSummary("Replace its name and settings. Without a secret it keeps the one it has");
        api.MapDelete("/connections/{id:guid}", (Guid id, Call call, ConnectionEditor editor) =>
                call.DoAsync(editor.DeleteAsync, id)
            )
            .WithSummary("Delete it. What it has collected stays");
        api.MapPost("/connections/{id:guid}/test", (Guid id, Call call, ConnectionTester tester) =>
                tester.TestAsync(call.Caller, id, call.Token)
            )
            .WithSummary("Try it, and wait for the result");
        api.MapPost("/connections/{id:guid}/run", (Guid id, Call call, ConnectionEditor editor) =>
                call.DoAsync(editor.RunNowAsync, id)
            )
            .WithSummary("Have it run within seconds");
        api.MapPost("/connections/{id:guid}/pause", (Guid id, Call call, ConnectionEditor editor) =>
                call.DoAsync((caller, _, token) => editor.PauseAsync(caller, id, isPaused: true, token), id)
            )
            .WithSummary("Pause it");
        api.MapPost("/connections/{id:guid}/resume", (Guid id, Call call, ConnectionEditor editor) =>
                call.DoAsync((caller, _, token) => editor.PauseAsync(caller, id, isPaused: false, token), id)
            )
            .WithSummary("Resume it");
        api.MapGet("/connections/{id:guid}/runs", async (Guid id, int? page, Call call, ConnectionStore store) =>
                Page.Of(
                    (await store.RunsAsync(call.Caller, id, call.Token)).Select(run => new PastRun(
                        run.At,
                        run.Times,
                        run.IsFailure,
                        run.Text
                    )),
                    page
                )
            )
            .WithSummary("List its latest runs that did something or failed");
        api.MapGet("/connections/{id:guid}/deliveries", async (Guid id, int? page, Call call, ConnectionStore store) =>
                Page.Of(await store.DeliveriesAsync(call.Caller, id, Page.Number(page), call.Token), Of)
            )
            .WithSummary("List its deliveries, newest first");
        api.MapPost(
                "/connections/{id:guid}/deliveries/{deliveryId:guid}/resend",
                (Guid id, Guid deliveryId, Call call, ConnectionEditor editor) =>
                    call.DoAsync((caller, _, token) => editor.ResendAsync(caller, id, deliveryId, token), id)
            )
            .WithSummary("Send a delivery again, under the same id");
    }

    private static async Task<Created<ConnectionSaved>> AddAsync(Guid id, NewConnection asked, Call call, ConnectionEditor editor)
    {
        SavedConnection saved = await editor.AddAsync(
            call.Caller,
            id,
            asked.Kind,
            new ConnectionRequest(asked.Name, asked.Settings ?? new(), asked.Secret),
            call.Token
        );
        return TypedResults.Created(
            $"{ApiRoutes.Root}/connections/{saved.Id}",
            new ConnectionSaved(saved.Id, saved.SigningSecret)
        );
    }

    private static async Task<ListedConnection> GetAsync(Guid id, Call call, ConnectionStore store)
    {
        ConnectionView view = await store.GetAsync(call.Caller, id, call.Token);
        call.Tag(view.Connection.Stamp);
        return Of(view);
    }

    private static async Task<ConnectionSaved> ChangeAsync(Guid id, ConnectionRequest asked, Call call, ConnectionEditor editor)
    {
        SavedConnection saved = await editor.ChangeAsync(call.Caller, id, asked, call.Token, call.Seen);
        call.Tag(saved.Stamp);
        return new ConnectionSaved(id, saved.SigningSecret);
    }

    private static ListedConnection Of(ConnectionView view) =>
        new(
            view.Connection.Id,
            view.Connection.PortfolioId,
            view.Connection.Kind,
            view.Connection.Name,
            view.Settings,
            view.Folder,
            view.Connection.IsPaused,
            view.Connection.LastRunAt,
            view.Connection.Error,
            view.Waiting
        );

    private static ListedDelivery Of(Delivery delivery) =>
        new(
            delivery.Id,
            delivery.Kind,
            delivery.Title,
            delivery.State,
            delivery.CreatedAt,
            delivery.Tries,
            delivery.NextTryAt,
            delivery.DeliveredAt,
            delivery.Error
        );

    internal sealed record NewConnection(
        ConnectionKind Kind,
        string Name,
        ConnectionSettings? Settings = null,
        string? Secret = null
    );

    internal sealed record ConnectionSaved(Guid Id, string? SigningSecret);

    /// <param name="Error">Why its latest run failed, if it did.</param>
    internal sealed record ListedConnection(
        Guid Id,
        Guid PortfolioId,
        ConnectionKind Kind,
        string Name,
        ConnectionSettings Settings,
        string? Folder,
        bool IsPaused,
        DateTime? LastRunAt,
        string? Error,
        int WaitingDeliveries
    );

    internal sealed record PastRun(DateTime At, int Times, bool IsFailure, string Text);

    internal sealed record ListedDelivery(
        Guid Id,
        DeliveryKind Kind,
        string Title,
        DeliveryState State,
        DateTime CreatedAt,
        int Tries,
        DateTime? NextTryAt,
        DateTime? DeliveredAt,
        string? Error
    );
}
