using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>Lays an upload over a portfolio's monthly blocks, a few meters at a time, and counts what that changes.</summary>
/// <param name="next">The version that the changed blocks will belong to. Its figures are brought up to date.</param>
internal sealed class ReadingsRevision(PlatformDb db, DataVersion next, TimeGrid grid, DateTimeZone zone)
{
    public long Added { get; private set; }

    public long Revised { get; private set; }

    /// <summary>By how much the portfolio's readings rise.</summary>
    public Energy Change { get; private set; }

    public bool ChangesAnything { get; private set; }

    /// <param name="known">The ids of the portfolio's meters so far.</param>
    /// <param name="stage">Whether to write the changed blocks, in short transactions since SQLite has one write lock for everyone.</param>
    public async Task RunAsync(IReadOnlyList<MeterReadings> upload, HashSet<string> known, bool stage, JobRun run)
    {
        if (run.Job.Attempt > 1)
        {
            await UnstageAsync(run, run.Job.Attempt - 1);
        }

        double from = run.Progress;
        foreach ((int index, MeterReadings[] some) in upload.Chunk(BlockQueries.MetersAtOnce).Index())
        {
            MeterReadings[] meters = [.. some.Select(meter => meter.On(grid)).Where(meter => meter.Extent() is not null)];
            if (meters.Length == 0)
            {
                continue;
            }

            known.UnionWith(meters.Select(meter => meter.Id));
            (int Number, int First, int End)[] months = [.. meters.SelectMany(Months)];
            ILookup<(string, Channel), ReadingBlock> stored = (
                await db.ReadBlocksAsync(
                    next.PortfolioId,
                    next.Number - 1,
                    [.. meters.Select(meter => meter.Id)],
                    (months.Min(month => month.Number), months.Max(month => month.Number)),
                    run.Cancellation
                )
            ).ToLookup(block => (block.MeterId, block.Channel));
            ReadingBlock[] changed =
            [
                .. from meter in meters
                from channel in new[] { Channel.Import, Channel.Export }
                from block in Revise(meter.Only(channel), channel, stored[(meter.Id, channel)], run)
                select block,
            ];
            ChangesAnything |= changed.Length > 0;
            if (stage)
            {
                db.ReadingBlocks.AddRange(changed);
                await db.SaveChangesAsync(run.Cancellation);
                db.ChangeTracker.Clear();
            }

            run.Progress = from + ((1 - from) * index * BlockQueries.MetersAtOnce / upload.Count);
        }

        (next.IntervalMinutes, next.OffsetMinutes) = grid;
        (next.Meters, next.Readings) = (known.Count, next.Readings + Added);
    }

    /// <summary>Deletes what the job's attempts up to one have staged.</summary>
    public Task UnstageAsync(JobRun run, int lastAttempt) =>
        db
            .ReadingBlocks.Where(block =>
                block.PortfolioId == next.PortfolioId && block.JobId == run.Job.Id && block.Attempt <= lastAttempt
            )
            .ExecuteDeleteAsync(run.Cancellation);

    private IEnumerable<ReadingBlock> Revise(MeterReadings sent, Channel channel, IEnumerable<ReadingBlock> blocks, JobRun run)
    {
        (int Number, int First, int End)[] months = [.. Months(sent)];
        Dictionary<int, MeterReadings> stored = blocks
            .IntersectBy(months.Select(month => month.Number), block => block.Month)
            .ToDictionary(block => block.Month, block => ReadingCodec.Decode(block, grid));
        var seams = new RegisterSeams(
            stored
                .OrderBy(month => month.Key)
                .SelectMany(month => month.Value.Cumulative)
                .GroupBy(register => register.Name)
                .Select(parts => new CumulativeRegister(channel, parts.Key, [.. parts.SelectMany(part => part.Reads)])),
            sent.Cumulative
        );
        foreach ((int month, int first, int end) in months)
        {
            MeterReadings before = stored.GetValueOrDefault(month) ?? new MeterReadings(sent.Id, grid, []),
                after = seams.Close(before.RevisedBy(sent.Between(first, end)), grid.MinuteOf(first), grid.MinuteOf(end));
            if (after.Extent() is null)
            {
                continue;
            }

            // The stored bytes cannot be compared, since they may be of an earlier format.
            byte[] data = ReadingCodec.Encode(after);
            if (before.Extent() != after.Extent() || !data.AsSpan().SequenceEqual(ReadingCodec.Encode(before)))
            {
                Change = Change.Plus(Energy.Of(after).Minus(Energy.Of(before)));
                Count(before.Whole(channel).Kwh, after.Whole(channel).Kwh);
                yield return new ReadingBlock
                {
                    PortfolioId = next.PortfolioId,
                    JobId = run.Job.Id,
                    Attempt = run.Job.Attempt,
                    MeterId = sent.Id,
                    Channel = channel,
                    Month = month,
                    Data = data,
                };
            }
        }
    }

    private void Count(Series before, Series after)
    {
        Added += after.CountMeasured() - before.CountMeasured();
        Revised += before.Measured().Count(reading => after[reading.Step] != reading.Value);
        if (!after.IsEmpty)
        {
            DateOnly first = grid.StartOf(after.First).InZone(zone).Date.ToDateOnly();
            int changed = after
                .Measured()
                .FirstOrDefault(reading => before[reading.Step] != reading.Value, (Step: after.End - 1, Value: 0))
                .Step;
            DateOnly changedDay = grid.StartOf(changed).InZone(zone).Date.ToDateOnly();
            next.ChangedFrom = next.ChangedFrom < changedDay ? next.ChangedFrom : changedDay;
            DateOnly last = grid.StartOf(after.End - 1).InZone(zone).Date.ToDateOnly();
            (next.FirstDay, next.LastDay) = (
                next.FirstDay < first ? next.FirstDay : first,
                next.LastDay > last ? next.LastDay : last
            );
        }
    }

    // Register reads can close an interval in the month before or after their own.
    private IEnumerable<(int Number, int First, int End)> Months(MeterReadings meter)
    {
        if (meter.Extent() is not var (first, end))
        {
            yield break;
        }

        int reach = meter.Cumulative.Count > 0 ? RegisterSeams.ReachMinutes / grid.Minutes : 0;
        int StartOf(YearMonth month) => grid.StepFrom(month.OnDayOfMonth(1).AtMidnight().InUtc().ToInstant());
        for (
            YearMonth month = grid.StartOf(first - reach).InUtc().Date.ToYearMonth();
            StartOf(month) < end + reach;
            month = month.PlusMonths(1)
        )
        {
            yield return ((month.Year * 100) + month.Month, StartOf(month), StartOf(month.PlusMonths(1)));
        }
    }
}
