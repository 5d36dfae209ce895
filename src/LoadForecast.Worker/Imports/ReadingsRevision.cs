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

    public bool ChangesAnything { get; private set; }

    /// <param name="known">The ids of the portfolio's meters so far.</param>
    /// <param name="stage">Whether to write the changed blocks, in short transactions since SQLite has one write lock for everyone.</param>
    public async Task RunAsync(IReadOnlyList<MeterReadings> upload, HashSet<string> known, bool stage, JobRun run)
    {
        if (run.Job.Attempt > 1)
        {
            await db
                .ReadingBlocks.Where(block =>
                    block.PortfolioId == next.PortfolioId && block.JobId == run.Job.Id && block.Attempt < run.Job.Attempt
                )
                .ExecuteDeleteAsync(run.Cancellation);
        }

        double from = run.Progress;
        foreach ((int index, MeterReadings[] meters) in upload.Chunk(BlockQueries.MetersAtOnce).Index())
        {
            (int Month, MeterReadings Part)[] parts = [.. meters.SelectMany(meter => Months(meter.On(grid)))];
            if (parts.Length == 0)
            {
                continue;
            }

            known.UnionWith(parts.Select(part => part.Part.Id));
            Dictionary<(string, Channel, int), byte[]> stored = (
                await db.ReadBlocksAsync(
                    next.PortfolioId,
                    next.Number - 1,
                    [.. meters.Select(meter => meter.Id)],
                    (parts.Min(part => part.Month), parts.Max(part => part.Month)),
                    run.Cancellation
                )
            ).ToDictionary(block => (block.MeterId, block.Channel, block.Month), block => block.Data);
            ReadingBlock[] changed = [.. parts.SelectMany(part => Revise(part.Part, part.Month, stored, run))];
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

    private IEnumerable<ReadingBlock> Revise(
        MeterReadings part,
        int month,
        Dictionary<(string, Channel, int), byte[]> stored,
        JobRun run
    )
    {
        foreach (IGrouping<Channel, Register> channel in part.Registers.GroupBy(register => register.Channel))
        {
            byte[]? old = stored.GetValueOrDefault((part.Id, channel.Key, month));
            MeterReadings before = part with { Registers = old is null ? [] : ReadingCodec.Decode(channel.Key, old) };
            MeterReadings after = before.RevisedBy(part with { Registers = [.. channel] });
            byte[] data = ReadingCodec.Encode(after.Registers);
            if (!data.AsSpan().SequenceEqual(old))
            {
                Count(before.Whole(channel.Key).Kwh, after.Whole(channel.Key).Kwh);
                yield return new ReadingBlock
                {
                    PortfolioId = next.PortfolioId,
                    JobId = run.Job.Id,
                    Attempt = run.Job.Attempt,
                    MeterId = part.Id,
                    Channel = channel.Key,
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

    private IEnumerable<(int Month, MeterReadings Part)> Months(MeterReadings meter)
    {
        Register[] filled = [.. meter.Registers.Where(register => !register.Kwh.IsEmpty)];
        if (filled.Length == 0)
        {
            yield break;
        }

        for (int first = filled.Min(register => register.First), end; first < filled.Max(register => register.End); first = end)
        {
            YearMonth month = grid.StartOf(first).InUtc().Date.ToYearMonth();
            end = grid.StepFrom(month.PlusMonths(1).OnDayOfMonth(1).AtMidnight().InUtc().ToInstant());
            if (meter.Between(first, end) is { Registers.Count: > 0 } part)
            {
                yield return ((month.Year * 100) + month.Month, part);
            }
        }
    }
}
