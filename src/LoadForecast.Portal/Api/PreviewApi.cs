using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

/// <summary>The portal's way to upload: see how a file is read, correct that, and only then import it.</summary>
internal static class PreviewApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios/{id:guid}/previews", ReceiveAsync)
            .WithSummary("Upload a file, and read it without importing it")
            .TakesFile([UploadOptions.Layout]);
        api.MapGet("/uploads/{id:guid}", GetAsync).WithSummary("Get an upload, with how it was read");
        api.MapPost("/uploads/{id:guid}/read", ReadAgainAsync)
            .TakesIfMatch()
            .WithSummary("Read it again, with these options in place of any earlier ones")
            .TakesOptions(UploadOptions.All);
        api.MapPost("/uploads/{id:guid}/confirm", ConfirmAsync)
            .TakesIfMatch()
            .WithSummary("Import it as it was previewed, and remember the options for the next file of its layout");
    }

    private static async Task<Accepted<Preview>> ReceiveAsync(
        Guid id,
        Call call,
        PortfolioStore portfolios,
        UploadInbox inbox,
        UploadReview review,
        LayoutStore layouts
    )
    {
        // A large body should not be read only to be refused.
        call.Caller.TenantToAnalyse();
        await portfolios.GetAsync(call.Caller, id, call.Token);
        SavedLayout? layout = await UploadOptions.LayoutAsync(call, call.Options([UploadOptions.Layout.Name]), layouts);
        Guid upload = await call.TakeFileAsync(
            (name, content) => inbox.PreviewAsync(call.Caller, id, name, content, call.Token, layout)
        );
        return await AcceptedAsync(upload, call, review);
    }

    private static async Task<Accepted<Preview>> ReadAgainAsync(Guid id, Call call, UploadReview review, LayoutStore layouts)
    {
        call.Caller.TenantToAnalyse();
        (UploadView view, _) = await review.GetAsync(call.Caller, id, call.Token);
        UploadOptions given = await UploadOptions.OfAsync(call, layouts);
        await review.CorrectAsync(
            call.Caller,
            id,
            given.Kind ?? view.Upload.Kind,
            given.Reading ?? new ReadingOptions(),
            call.Token,
            call.Seen,
            given.Rival
        );
        return await AcceptedAsync(id, call, review);
    }

    private static async Task<Accepted<Preview>> ConfirmAsync(Guid id, Call call, UploadReview review)
    {
        await review.ConfirmAsync(call.Caller, id, call.Token, call.Seen);
        return await AcceptedAsync(id, call, review);
    }

    private static async Task<Accepted<Preview>> AcceptedAsync(Guid id, Call call, UploadReview review) =>
        TypedResults.Accepted($"{ApiRoutes.Root}/uploads/{id}", await GetAsync(id, call, review));

    private static async Task<Preview> GetAsync(Guid id, Call call, UploadReview review)
    {
        (UploadView view, PreviewReport? read) = await review.GetAsync(call.Caller, id, call.Token);
        call.Tag(view.Upload.Stamp);
        return new Preview(
            UploadApi.Of(view),
            view.Job.Id,
            read is null || view.State == UploadState.Reading
                ? null
                : new Reading(
                    read.Format,
                    [.. read.Columns.Select(column => new Column(column.Name, column.Role, column.Example))],
                    [
                        .. read.Notes.Select(note => new FileNote(
                            note.Kind,
                            $"{note}",
                            note.Setting is { } setting ? NamedOptions.All[setting].Name : null
                        )),
                    ],
                    read.Sample?.Facts.ToDictionary(fact => fact.Name, fact => fact.Value) ?? [],
                    read.Sample is { } sample ? [sample.Headings, .. sample.Rows] : read.Top.Rows
                )
        );
    }

    /// <param name="JobId">Its latest job, which reads or imports it.</param>
    internal sealed record Preview(UploadApi.Upload Upload, Guid JobId, Reading? Reading);

    /// <param name="Rows">Headings and the first rows as they would be stored, or as they are written if something is open.</param>
    internal sealed record Reading(
        string? Format,
        IReadOnlyList<Column> Columns,
        IReadOnlyList<FileNote> Notes,
        IReadOnlyDictionary<string, string> Facts,
        IReadOnlyList<IReadOnlyList<string>> Rows
    );

    internal sealed record Column(string Name, ColumnRole Role, string Example);

    /// <param name="Option">The one that answers or overrides it.</param>
    internal sealed record FileNote(NoteKind Kind, string Text, string? Option);
}
