using LoadForecast.Platform.Readings;
using LoadForecast.Worker.Partitions;

namespace LoadForecast.Worker.Imports;

/// <summary>Does a portfolio's <see cref="Compaction"/>, in a short transaction for each block.</summary>
internal sealed class CompactionJob : IPartitionedJob
{
    public int Passes => 1;

    public async Task<Turn> LeadAsync(PassRun run)
    {
        if (run.Pass > 0)
        {
            int[] removed = (await run.GetAsync<DueCompaction>()).Unneeded;
            return new Turn.Done(db => Compaction.FinishAsync(db, run.Job.SubjectId, removed));
        }

        DueCompaction due = await Compaction.DueAsync(run.Db, run.Job.SubjectId, run.Job.CreatedAt, run.Cancellation);
        run.Put(due);
        return Turn.Each(1, due.Months.Select(PartitionOf).Distinct().Order());
    }

    public async Task PartAsync(PassRun run, int part)
    {
        DueCompaction due = await run.GetAsync<DueCompaction>();
        BundleMonth[] own = [.. due.Months.Where(month => PartitionOf(month) == part)];
        foreach ((int at, BundleMonth month) in own.Index())
        {
            await run.StageAsync(await Compaction.PrepareAsync(run.Db, run.Job.SubjectId, month, due.Unneeded, run.Cancellation));
            await run.Attempt.AdvanceAsync((at + 1.0) / own.Length);
        }
    }

    private static int PartitionOf(BundleMonth month) => month.Bundle / Roster.BundlesInPartition;
}
