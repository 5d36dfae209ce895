using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;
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
    private const string Kind = "kind";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios/{id:guid}/uploads", ReceiveAsync)
            .WithSummary("Upload a file, and import it without confirmation")
            .TakesFile([
                new NamedOption(Kind, Typed.Choices<UploadKind>(), "What the file holds. Readings if not given."),
                .. NamedOptions.All.Values,
            ]);
        api.MapGet("/portfolios/{id:guid}/uploads", ListAsync).WithSummary("List a portfolio's uploads, newest first");
        api.MapGet("/uploads/{id:guid}/original", async (Guid id, Call call, DataExports files) =>
                call.Send(await files.OriginalAsync(call.Caller, id, call.Token))
            )
            .WithSummary("Download a file as it was sent");
        api.MapPost("/uploads/{id:guid}/undo", (Guid id, Call call, DataHistory history) => call.DoAsync(history.UndoAsync, id))
            .WithSummary("Take an import out of the data");
        api.MapDelete("/uploads/{id:guid}", (Guid id, Call call, UploadReview review) => call.DoAsync(review.DiscardAsync, id))
            .WithSummary("Discard a file that is not in the data");
        api.MapGet("/jobs/{id:guid}", JobAsync).WithSummary("Get a job's state");
    }

    public static Accepted<Queued> Accepted(Guid jobId) =>
        TypedResults.Accepted($"{ApiRoutes.Root}/jobs/{jobId}", new Queued(jobId));

    private static async Task<Accepted<Queued>> ReceiveAsync(Guid id, Call call, PortfolioBook portfolios, UploadInbox inbox)
    {
        // A large body should not be read only to be refused.
        call.Caller.TenantToAnalyse();
        await portfolios.GetAsync(call.Caller, id, call.Token);
        ILookup<string, string> query = call.Options([Kind, .. NamedOptions.All.Values.Select(option => option.Name)]);
        ReadingOptions options = NamedOptions.Read(
            setting => [.. query[FileRoutes.Plain(NamedOptions.All[setting].Name)]],
            prefix: ""
        );
        UploadKind kind = Typed.Choice<UploadKind>(query[Kind].LastOrDefault(), Kind) ?? UploadKind.Readings;

        // Without options, those that were confirmed for the same layout in the portal apply.
        bool hasOptions = query.Any(given => given.Key != Kind);
        return Accepted(
            await call.TakeFileAsync(
                (name, content) =>
                    inbox.ReceiveAsync(call.Caller, id, kind, name, content, call.Token, hasOptions ? options : null)
            )
        );
    }

    private static async Task<Page<Upload>> ListAsync(Guid id, int? page, Call call, PortfolioBook portfolios, UploadInbox inbox)
    {
        await portfolios.GetAsync(call.Caller, id, call.Token);
        return Page.Of(
            from view in await inbox.ListAsync(call.Caller, id, call.Token)
            let upload = view.Upload
            select new Upload(
                upload.Id,
                upload.FileName,
                upload.Kind,
                view.State,
                upload.Outcome,
                upload.Warning,
                upload.Problem ?? view.Job.Error,
                upload.CreatedBy,
                upload.CreatedAt
            ),
            page
        );
    }

    private static async Task<Job> JobAsync(Guid id, Call call, JobBook jobs)
    {
        var (job, upload) = await jobs.GetAsync(call.Caller, id, call.Token);
        return new Job(job.Id, job.State, job.Progress, job.Error, upload?.Id, upload?.Outcome, upload?.Warning);
    }

    internal sealed record Queued(Guid JobId);

    internal sealed record Job(
        Guid Id,
        JobState State,
        double Progress,
        string? Error,
        Guid? UploadId,
        string? Outcome,
        string? Warning
    );

    internal sealed record Upload(
        Guid Id,
        string FileName,
        UploadKind Kind,
        UploadState State,
        string? Outcome,
        string? Warning,
        string? Error,
        string CreatedBy,
        DateTime CreatedAt
    );
}
