using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace LoadForecast.Portal.Api;

internal static class UploadApi
{
    private const string Kind = "kind",
        FilePart = "file";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/portfolios/{id:guid}/uploads", ReceiveAsync)
            .WithSummary("Upload a file, and import it without confirmation")
            .WithMetadata(new DisableRequestSizeLimitAttribute())
            .AddOpenApiOperationTransformer((operation, _, _) => Task.FromResult(Describe(operation)));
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
        ILookup<string, string> query = QueryOf(call.Request);
        ReadingOptions options = NamedOptions.Read(setting => [.. query[Plain(NamedOptions.All[setting].Name)]], prefix: "");
        UploadKind kind = Typed.Choice<UploadKind>(query[Kind].LastOrDefault(), Kind) ?? UploadKind.Readings;
        try
        {
            FileMultipartSection file = await FileOfAsync(call);

            // Without options, those that were confirmed for the same layout in the portal apply.
            bool hasOptions = query.Any(given => given.Key != Kind);
            return Accepted(
                await inbox.ReceiveAsync(
                    call.Caller,
                    id,
                    kind,
                    file.FileName,
                    file.FileStream!,
                    call.Token,
                    hasOptions ? options : null
                )
            );
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new InputException(
                "The multipart body is malformed or cut short, so nothing was stored. Send it again.",
                cause
            );
        }
    }

    private static string Plain(string name) => name.Replace("-", "").Replace("_", "").ToLowerInvariant();

    // A mistyped option would give a silent misreading.
    private static ILookup<string, string> QueryOf(HttpRequest request)
    {
        string[] known = [Kind, .. NamedOptions.All.Values.Select(option => option.Name)];
        return request.Query.Keys.FirstOrDefault(name => !known.Select(Plain).Contains(Plain(name))) is { } unknown
            ? throw new InputException(
                $"There is no option {InputException.Quote(unknown)}. Choose from {string.Join(", ", known)}."
            )
            : request
                .Query.SelectMany(pair => pair.Value, (pair, value) => (pair.Key, value))
                .ToLookup(pair => Plain(pair.Key), pair => pair.value ?? "");
    }

    // The framework's form binding would first copy all of it to a disk.
    private static async Task<FileMultipartSection> FileOfAsync(Call call)
    {
        if (call.Request.GetMultipartBoundary() is [_, ..] boundary)
        {
            var parts = new MultipartReader(boundary, call.Request.Body, bufferSize: 1 << 16);
            if ((await parts.ReadNextSectionAsync(call.Token))?.AsFileSection() is { Name: FilePart } file)
            {
                return new FileMultipartSection(
                    new MultipartSection { Headers = file.Section.Headers, Body = new OnlyPart(file.FileStream!, parts) }
                );
            }
        }

        throw new InputException(
            $"Send multipart/form-data with one part, a file named '{FilePart}', as in curl -F {FilePart}=@readings.csv. Options go in the query string."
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

    private static OpenApiOperation Describe(OpenApiOperation operation)
    {
        var kind = new NamedOption(Kind, Typed.Choices<UploadKind>(), "What the file holds. Readings if not given.");
        foreach (NamedOption option in NamedOptions.All.Values.Prepend(kind))
        {
            operation.Parameters!.Add(
                new OpenApiParameter
                {
                    Name = option.Name,
                    In = ParameterLocation.Query,
                    Description = $"{option.Help} ({option.Values})",
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                }
            );
        }

        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                [FilePart] = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
            },
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = new() { Schema = form } },
        };
        return operation;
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
