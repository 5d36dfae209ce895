using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>What an upload changes in some meters.</summary>
/// <param name="Change">By how much their readings rise.</param>
/// <param name="ChangedFrom">The first step at which anything differs, or null if nothing does.</param>
/// <param name="Readings">From the first reading to the last, of the days that have changed.</param>
internal sealed record Revision(long Added, long Revised, Energy Change, int? ChangedFrom, StepRange? Readings, bool HasExport)
{
    public static Revision None { get; } = new(0, 0, default, null, null, false);

    public static Revision Of(MeterReadings before, MeterReadings after, Channel channel, StepRange steps)
    {
        Series earlier = before.Whole(channel).Kwh.Between(steps.First, steps.End);
        Series later = after.Whole(channel).Kwh.Between(steps.First, steps.End);
        int from = steps.First;
        while (from < steps.End - 1 && earlier[from].Equals(later[from]))
        {
            from++;
        }

        double change = Energy.KwhOf(later) - Energy.KwhOf(earlier);
        return new Revision(
            later.CountMeasured() - earlier.CountMeasured(),
            earlier.Measured().Count(reading => later[reading.Step] != reading.Value),
            channel == Channel.Import ? new Energy(change, 0) : new Energy(0, change),
            from,
            later.IsEmpty ? null : new StepRange(later.First, later.End),
            channel == Channel.Export
        );
    }

    public Revision Plus(Revision other) =>
        new(
            Added + other.Added,
            Revised + other.Revised,
            Change.Plus(other.Change),
            ChangedFrom < other.ChangedFrom ? ChangedFrom : other.ChangedFrom ?? ChangedFrom,
            (Readings, other.Readings) is ({ } one, { } another)
                ? new StepRange(Math.Min(one.First, another.First), Math.Max(one.End, another.End))
                : Readings ?? other.Readings,
            HasExport || other.HasExport
        );

    /// <summary>Brings a version's figures up to date.</summary>
    public void ApplyTo(DataVersion next, TimeGrid grid, DateTimeZone zone)
    {
        DateOnly? DayOf(int? step) => step is { } at ? grid.StartOf(at).InZone(zone).Date.ToDateOnly() : null;
        (next.IntervalMinutes, next.OffsetMinutes) = grid;
        (next.Readings, next.ChangedFrom, next.HasExport) = (
            next.Readings + Added,
            DayOf(ChangedFrom),
            next.HasExport || HasExport
        );
        (next.FirstDay, next.LastDay) = (
            new[] { next.FirstDay, DayOf(Readings?.First) }.Min(),
            new[] { next.LastDay, DayOf(Readings?.End - 1) }.Max()
        );
    }
}

/// <summary>Lays one partition's part of an upload over its stored readings, and stages the layers that differ.</summary>
internal static class ReadingsRevision
{
    private static readonly Channel[] Channels = [Channel.Import, Channel.Export];

    public static async Task<Revision> RunAsync(PassRun run, SentFile file, int partition, IReadOnlyList<NumberedMeter> meters)
    {
        TimeGrid grid = file.Grid;
        bool stages = run.Job.Kind == JobKind.Import;
        var stored = await VersionReadings.OfAsync(run.Db, file.PortfolioId, file.Version - 1, run.Cancellation);
        StepRange[] reaches = [.. meters.Select(meter => Reach(meter.Readings)!.Value)];
        ILookup<int, Layer> earlier = await stored.LayersAsync(
            run.Db,
            meters.Select(meter => meter.Number),
            new StepRange(reaches.Min(reach => reach.First), reaches.Max(reach => reach.End)),
            grid,
            run.Cancellation
        );
        (Revision Revision, UtcMonth Month, Layer Layer)[][] changes = await run.ComputeAsync(work =>
            work.Map(meters, (meter, _) =>
                Channels.SelectMany(channel => Revise(meter, channel, earlier[meter.Number], file.Version)).ToArray()
            )
        );
        if (stages)
        {
            await StageAsync(
                run,
                file,
                partition,
                meters,
                [.. changes.SelectMany(own => own).Select(change => (change.Month, change.Layer))]
            );
        }

        return changes.SelectMany(own => own).Aggregate(Revision.None, (sum, change) => sum.Plus(change.Revision));
    }

    /// <summary>Deletes all that the job has staged, in any attempt.</summary>
    public static Task UnstageAsync(PassRun run, Guid portfolioId) =>
        run.StageAsync(async db =>
        {
            await db
                .Segments.Where(segment => segment.PortfolioId == portfolioId && segment.JobId == run.Job.Id)
                .ExecuteDeleteAsync(run.Cancellation);
            await db
                .RosterEntries.Where(entry => entry.PortfolioId == portfolioId && entry.JobId == run.Job.Id)
                .ExecuteDeleteAsync(run.Cancellation);
        });

    // In short transactions, since SQLite has one write lock for everyone. An earlier attempt at this part may have staged some.
    private static async Task StageAsync(
        PassRun run,
        SentFile file,
        int partition,
        IReadOnlyList<NumberedMeter> meters,
        (UtcMonth Month, Layer Layer)[] layers
    )
    {
        const int SegmentsAtOnce = 20;
        int first = partition * Roster.BundlesInPartition * Roster.MetersInBundle;
        int end = (partition + 1) * Roster.BundlesInPartition * Roster.MetersInBundle;
        await run.StageAsync(async db =>
        {
            if (run.Attempt.Job is { LeadId: not null, Attempt: > 1 })
            {
                await db.SegmentsIn(file.PortfolioId, partition)
                    .Where(segment => segment.JobId == run.Job.Id)
                    .ExecuteDeleteAsync(run.Cancellation);
                await db
                    .RosterEntries.Where(entry =>
                        entry.PortfolioId == file.PortfolioId
                        && entry.JobId == run.Job.Id
                        && entry.Number >= first
                        && entry.Number < end
                    )
                    .ExecuteDeleteAsync(run.Cancellation);
            }

            db.RosterEntries.AddRange(
                from meter in meters
                where meter.IsNew
                select new RosterEntry
                {
                    PortfolioId = file.PortfolioId,
                    MeterId = meter.Readings.Id,
                    Number = meter.Number,
                    JobId = run.Job.Id,
                    Attempt = file.Attempt,
                }
            );
        });
        IEnumerable<Segment> segments = layers
            .GroupBy(each => (each.Month, Roster.BundleOf(each.Layer.Meter)), each => each.Layer)
            .Select(segment =>
                Segment.Of(file.PortfolioId, [.. segment], segment.Key.Month, new ImportAttempt(run.Job.Id, file.Attempt))
            );
        foreach (Segment[] some in segments.Chunk(SegmentsAtOnce))
        {
            await run.StageAsync(db => db.Segments.AddRangeAsync(some, run.Cancellation));
        }
    }

    private static IEnumerable<(Revision, UtcMonth, Layer)> Revise(
        NumberedMeter meter,
        Channel channel,
        IEnumerable<Layer> layers,
        int version
    )
    {
        MeterReadings sent = meter.Readings.Only(channel);
        if (Reach(sent) is not { } reach)
        {
            yield break;
        }

        TimeGrid grid = sent.Grid;
        MeterReadings StoredIn(StepRange steps) =>
            Layer
                .Flatten(sent.Id, grid, layers.Where(layer => layer.Channel == channel && layer.Steps(grid).Overlaps(steps)))
                .Slice(steps);
        (StepRange Steps, MeterReadings Before)[] months =
        [
            .. UtcMonth
                .Over(reach, grid)
                .Select(month => month.Steps(grid))
                .Within(reach)
                .Select(steps => (steps, StoredIn(steps))),
        ];
        var seams = new RegisterSeams(
            MeterReadings
                .Concat(sent.Id, grid, [.. months.Select(month => month.Before with { Registers = [], Finer = null })])
                .Cumulative,
            sent.Cumulative
        );
        foreach ((StepRange month, MeterReadings before) in months)
        {
            MeterReadings after = seams.Close(
                before.RevisedBy(sent.Between(month.First, month.End)),
                grid.MinuteOf(month.First),
                grid.MinuteOf(month.End)
            );
            foreach (StepRange steps in Layer.Changes(before, after, month))
            {
                yield return (
                    Revision.Of(before, after, channel, steps),
                    UtcMonth.Of(month.First, grid),
                    Layer.Of(meter.Number, version, channel, steps, after.Slice(steps))
                );
            }
        }
    }

    // Register reads can close an interval before or after their own.
    private static StepRange? Reach(MeterReadings meter)
    {
        int reach = meter.Cumulative.Count > 0 ? RegisterSeams.ReachMinutes / meter.Grid.Minutes : 0;
        return meter.Extent() is var (first, end) ? new StepRange(first - reach, end + reach) : null;
    }
}
