using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>A portfolio's monthly blocks with an upload laid over them.</summary>
internal sealed class ReadingsRevision
{
    private const int BlocksPerTransaction = 200;

    private readonly Dictionary<(string Meter, int Month), Series> _blocks;
    private readonly TimeGrid _grid;

    public ReadingsRevision(Dictionary<(string Meter, int Month), Series> blocks, MeterReadings upload)
    {
        (_blocks, _grid) = (blocks, upload.Grid);
        foreach (Meter meter in upload.Meters)
        {
            foreach ((int month, Series part) in Months(meter.Load))
            {
                Series before = blocks.GetValueOrDefault((meter.Id, month));
                int differing = part.Measured().Count(reading => before[reading.Step] != reading.Value);
                if (differing > 0)
                {
                    Series after = blocks[(meter.Id, month)] = Series.Overlay([before, part]);
                    int added = after.CountMeasured() - before.CountMeasured();
                    (Added, Revised) = (Added + added, Revised + differing - added);
                    Changed.Add((meter.Id, month));
                }
            }
        }
    }

    public IEnumerable<Series> Blocks => _blocks.Values;

    public List<(string Meter, int Month)> Changed { get; } = [];

    public long Added { get; }

    public long Revised { get; }

    /// <summary>Writes the changed blocks in short transactions, since SQLite has one write lock for everyone.</summary>
    public async Task StageAsync(PlatformDb db, DataVersion version, JobRun run)
    {
        await db
            .ReadingBlocks.Where(block => block.UploadId == version.UploadId && block.Attempt < version.Attempt)
            .ExecuteDeleteAsync(run.Cancellation);
        foreach ((int index, (string Meter, int Month)[] keys) in Changed.Chunk(BlocksPerTransaction).Index())
        {
            db.ChangeTracker.Clear();
            db.ReadingBlocks.AddRange(
                keys.Select(key => new ReadingBlock
                {
                    UploadId = version.UploadId,
                    Attempt = version.Attempt,
                    MeterId = key.Meter,
                    Month = key.Month,
                    Data = SeriesCodec.Encode(_blocks[key]),
                })
            );
            await db.SaveChangesAsync(run.Cancellation);
            run.Progress = 0.5 + (0.5 * index * BlocksPerTransaction / Changed.Count);
        }
    }

    public void Describe(DataVersion version, DateTimeZone zone)
    {
        (version.IntervalMinutes, version.OffsetMinutes) = _grid;
        version.Meters = _blocks.Keys.DistinctBy(key => key.Meter).Count();
        version.Readings = _blocks.Values.Sum(block => (long)block.CountMeasured());
        version.FirstDay = _grid.StartOf(_blocks.Values.Min(block => block.First)).InZone(zone).Date.ToDateOnly();
        version.LastDay = _grid.StartOf(_blocks.Values.Max(block => block.End) - 1).InZone(zone).Date.ToDateOnly();
    }

    private IEnumerable<(int Month, Series Part)> Months(Series load)
    {
        while (!load.IsEmpty)
        {
            YearMonth month = _grid.StartOf(load.First).InUtc().Date.ToYearMonth();
            int end = _grid.StepFrom(month.PlusMonths(1).OnDayOfMonth(1).AtMidnight().InUtc().ToInstant());
            yield return ((month.Year * 100) + month.Month, load.Before(end));
            load = load.From(end);
        }
    }
}
