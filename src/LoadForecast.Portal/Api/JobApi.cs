using LoadForecast.Platform.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

/// <summary>How a caller follows the job of an upload or a forecast.</summary>
internal static class JobApi
{
    public static void Map(RouteGroupBuilder api) => api.MapGet("/jobs/{id:guid}", GetAsync).WithSummary("Get a job's state");

    public static Accepted<Queued> Accepted(Guid jobId) =>
        TypedResults.Accepted($"{ApiRoutes.Root}/jobs/{jobId}", new Queued(jobId));

    private static async Task<Job> GetAsync(Guid id, Call call, JobStore jobs)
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
}
