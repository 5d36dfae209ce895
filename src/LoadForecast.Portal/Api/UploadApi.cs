using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class UploadApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios/{id:guid}/uploads", ReceiveAsync)
            .WithSummary("Upload a file, and import it without confirmation")
            .TakesFile(UploadOptions.All);
        api.MapGet("/portfolios/{id:guid}/uploads", ListAsync).WithSummary("List a portfolio's uploads, newest first");
        api.MapGet("/uploads/{id:guid}/original", async (Guid id, Call call, DataExports files) =>
                call.Send(await files.OriginalAsync(call.Caller, id, call.Token))
            )
            .WithSummary("Download a file as it was sent");
        api.MapPost("/uploads/{id:guid}/undo", (Guid id, Call call, DataHistory history) => call.DoAsync(history.UndoAsync, id))
            .WithSummary("Take an import out of the data");
        api.MapDelete("/uploads/{id:guid}", (Guid id, Call call, UploadReview review) => call.DoAsync(review.DiscardAsync, id))
            .WithSummary("Discard a file that is not in the data");
    }

    public static Upload Of(UploadView view) =>
        new(
            view.Upload.Id,
            view.Upload.FileName,
            view.Upload.Kind,
            view.State,
            view.Upload.Outcome,
            view.Upload.Warning,
            view.Upload.Problem ?? view.Job.Error,
            view.Upload.CreatedBy,
            view.Upload.CreatedAt,
            view.Upload.ImportKwh,
            view.Upload.ExportKwh,
            view.Upload.ImportChangeKwh,
            view.Upload.ExportChangeKwh
        );

    private static async Task<Accepted<JobApi.Queued>> ReceiveAsync(
        Guid id,
        Call call,
        PortfolioStore portfolios,
        UploadInbox inbox,
        LayoutStore layouts
    )
    {
        // A large body should not be read only to be refused.
        call.Caller.TenantToAnalyse();
        await portfolios.GetAsync(call.Caller, id, call.Token);
        UploadOptions given = await UploadOptions.OfAsync(call, layouts);

        // Without options, those that were confirmed for the same layout in a preview apply.
        return JobApi.Accepted(
            await call.TakeFileAsync(
                (name, content) =>
                    inbox.ReceiveAsync(
                        call.Caller,
                        id,
                        given.Kind ?? UploadKind.Readings,
                        name,
                        content,
                        call.Token,
                        given.Reading,
                        given.Rival
                    )
            )
        );
    }

    private static async Task<Page<Upload>> ListAsync(Guid id, int? page, Call call, PortfolioStore portfolios, UploadInbox inbox)
    {
        await portfolios.GetAsync(call.Caller, id, call.Token);
        return Page.Of((await inbox.ListAsync(call.Caller, id, call.Token)).Select(Of), page);
    }

    internal sealed record Upload(
        Guid Id,
        string FileName,
        UploadKind Kind,
        UploadState State,
        string? Outcome,
        string? Warning,
        string? Error,
        string CreatedBy,
        DateTime CreatedAt,
        double? ImportKwh,
        double? ExportKwh,
        double? ImportChangeKwh,
        double? ExportChangeKwh
    );
}
