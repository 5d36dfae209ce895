using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Partitions;

/// <summary>Takes an <see cref="IPartitionedJob"/> as far as one attempt can.</summary>
internal sealed class PassRunner(Database database, JobLedger ledger, WorkerNode worker)
{
    private int _parts;

    /// <summary>Null if it has handed a pass to parts.</summary>
    public async Task<JobResult?> RunAsync(IPartitionedJob handler, JobRun attempt)
    {
        await using PlatformDb db = database.Open(attempt.Job.TenantId);
        if (attempt.Job.LeadId is { } leadId)
        {
            var part = new PassRun(
                attempt,
                await db.Jobs.AsNoTracking().SingleAsync(job => job.Id == leadId, attempt.Cancellation),
                db,
                ledger,
                ThreadsOfPart
            )
            {
                Pass = attempt.Job.Pass,
            };
            Interlocked.Increment(ref _parts);
            try
            {
                await handler.PartAsync(part, attempt.Job.Shard);
                await part.SaveNotesAsync();
                return _ => Task.CompletedTask;
            }
            finally
            {
                Interlocked.Decrement(ref _parts);
            }
        }

        var run = new PassRun(attempt, attempt.Job, db, ledger, () => Environment.ProcessorCount) { Pass = attempt.Job.Pass };
        while (true)
        {
            switch (await handler.LeadAsync(run))
            {
                case Turn.Done done:
                    return done.Result;

                // A small portfolio is one partition, and its job needs no other.
                case Turn.Split split when split.IsSlight || split.Parts is [] or [{ IsNeural: false }]:
                    run.Pass = split.Pass;
                    foreach ((int at, Part part) in split.Parts.Index())
                    {
                        double ShareAt(int done) => (split.Pass - 1 + ((double)done / split.Parts.Count)) / handler.Passes;
                        attempt.Narrow(ShareAt(at), ShareAt(at + 1));
                        await handler.PartAsync(run, part.Number);
                    }

                    attempt.Narrow((double)split.Pass / handler.Passes, (double)split.Pass / handler.Passes);
                    break;
                case Turn.Split split:
                    await run.SaveNotesAsync();
                    await ledger.SplitAsync(attempt.Job, split.Pass, handler.Passes, split.Parts);
                    return null;
            }
        }
    }

    // A pass's last parts take the slots that the others have left.
    private int ThreadsOfPart() => Math.Max(worker.TrainingSlots / Math.Max(_parts, 1), 1);
}
