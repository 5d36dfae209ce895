using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Live;
using LoadForecast.Worker.Partitions;
using LoadForecast.Worker.Runs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Training;

/// <summary>Finds what a training job is for, and what the earlier stages have left it.</summary>
internal sealed class Trainees(SharedReads shared, ModelCatalogue catalogue, PromotionSteps promotion)
{
    private const string CensusNote = "census";

    public static IQueryable<Job> RoundOf(PlatformDb db, Job job) =>
        db.Jobs.Where(other => other.SubjectId == job.SubjectId && other.Round == job.Round);

    public static async Task<TrainingPlan> PlanAsync(PlatformDb db, Job job, CancellationToken cancellation)
    {
        Guid groupJobId = await IdOfAsync(db, job, JobKind.Group);
        return TrainingPlan.Load(await db.ReadFileAsync(groupJobId, cancellation));
    }

    /// <summary>Keeps the census with the round's last job, so that no shard has to read all the meters.</summary>
    public static async Task KeepAsync(PlatformDb db, Job job, Census census)
    {
        Guid joinJobId = await IdOfAsync(db, job, JobKind.Join);
        await db.PutNoteAsync(joinJobId, CensusNote, PassRun.Pack(census));
    }

    public async Task<ITrainee> OfAsync(PlatformDb db, Job job, CancellationToken cancellation) =>
        await db.Refits.SingleOrDefaultAsync(each => each.Id == job.SubjectId, cancellation) is { } refit
            ? new RefitTrainee(refit, catalogue, promotion)
            : await EntryTrainee.OfAsync(db, job, catalogue, cancellation);

    public Task<TrainingData> DataAsync(Job job, ITrainee trainee) => shared.GetAsync(job, trainee.DataId, trainee.ReadDataAsync);

    /// <summary>Some meters, as a partition of all that the trainee learns from.</summary>
    public async Task<Dataset> SomeAsync(
        PlatformDb db,
        Job job,
        TrainingData data,
        IEnumerable<string> ids,
        CancellationToken cancellation
    )
    {
        Guid joinJobId = await IdOfAsync(db, job, JobKind.Join);

        // A round that was planned before an upgrade has no such note.
        Census census = await db.ReadNoteAsync(joinJobId, CensusNote, cancellation) is { } note
            ? PassRun.Unpack<Census>(note)
            : await shared.GetAsync(job, job.SubjectId, own =>
                Task.FromResult(Census.Join(data.Partitions(own, CancellationToken.None).Select(partition => partition.Census)))
            );
        Dataset some = await data.OfAsync(db, ids, cancellation);
        return some.Within(census);
    }

    private static Task<Guid> IdOfAsync(PlatformDb db, Job job, JobKind kind) =>
        RoundOf(db, job).Where(other => other.Kind == kind).Select(other => other.Id).SingleAsync();
}
