using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Readings;

/// <summary>Finds the meters and the layers that count in one data version.</summary>
public sealed class VersionReadings
{
    private readonly Guid _portfolioId;
    private readonly int _number;
    private readonly HashSet<int> _counted;

    // Every import that was committed, with its version, also if it was undone.
    private readonly Dictionary<ImportAttempt, int> _imports;

    private VersionReadings(Guid portfolioId, int number, HashSet<int> counted, Dictionary<ImportAttempt, int> imports)
    {
        _portfolioId = portfolioId;
        _number = number;
        _counted = counted;
        _imports = imports;
    }

    /// <summary>The latest version up to this one that is an undo, or 0.</summary>
    public int LastUndo { get; private init; }

    public static async Task<VersionReadings> OfAsync(PlatformDb db, Guid portfolioId, int number, CancellationToken cancellation)
    {
        var versions = await db
            .DataVersions.Where(version => version.PortfolioId == portfolioId && version.JobId != null)
            .Select(version => new
            {
                version.Number,
                version.JobId,
                version.Attempt,
                version.UndoneBy,
            })
            .ToListAsync(cancellation);
        return new VersionReadings(
            portfolioId,
            number,
            [
                .. versions
                    .Where(version => version.Number <= number && !(version.UndoneBy <= number))
                    .Select(version => version.Number),
            ],
            versions.ToDictionary(version => new ImportAttempt(version.JobId!.Value, version.Attempt), version => version.Number)
        )
        {
            LastUndo = versions.Where(version => version.UndoneBy <= number).Max(version => version.UndoneBy) ?? 0,
        };
    }

    /// <summary>Whether a segment is a block, or of an import that went through.</summary>
    public bool IsCommitted(Guid? jobId, int attempt) =>
        jobId is null || _imports.ContainsKey(new ImportAttempt(jobId.Value, attempt));

    public bool Counts(int version) => _counted.Contains(version);

    /// <param name="only">To look for one meter.</param>
    public async Task<Roster> RosterAsync(PlatformDb db, CancellationToken cancellation, string? only = null) =>
        new(
            (await NumbersAsync(db, cancellation, only))
                .Where(meter => meter.Value.Counts)
                .ToDictionary(meter => meter.Key, meter => meter.Value.Number)
        );

    /// <summary>Every meter that ever had a number, and whether it is in this version. One that comes back after an undo keeps its number.</summary>
    public async Task<Dictionary<string, (int Number, bool Counts)>> NumbersAsync(
        PlatformDb db,
        CancellationToken cancellation,
        string? only = null
    )
    {
        IQueryable<RosterEntry> entries = db.RosterEntries.Where(entry => entry.PortfolioId == _portfolioId);
        Dictionary<string, (int Number, bool Counts)> numbers = [];
        foreach (
            var entry in await (only is null ? entries : entries.Where(entry => entry.MeterId == only))
                .Select(entry => new
                {
                    entry.MeterId,
                    entry.Number,
                    entry.JobId,
                    entry.Attempt,
                })
                .ToListAsync(cancellation)
        )
        {
            if (_imports.TryGetValue(new ImportAttempt(entry.JobId, entry.Attempt), out int version))
            {
                numbers[entry.MeterId] = (entry.Number, Counts(version) || numbers.GetValueOrDefault(entry.MeterId).Counts);
            }
        }

        return numbers;
    }

    /// <summary>The layers that touch some steps, by meter.</summary>
    /// <param name="meters">The numbers of some meters of one partition.</param>
    public async Task<ILookup<int, Layer>> LayersAsync(
        PlatformDb db,
        IEnumerable<int> meters,
        StepRange steps,
        TimeGrid grid,
        CancellationToken cancellation
    )
    {
        HashSet<int> wanted = [.. meters];
        int[] bundles = [.. wanted.Select(Roster.BundleOf).Distinct()];
        int MinuteOf(int step) => (int)Math.Clamp(((long)step * grid.Minutes) + grid.OffsetMinutes, 0, int.MaxValue);
        int first = MinuteOf(steps.First);
        int end = MinuteOf(steps.End);
        int firstMonth = UtcMonth.Of(first, new TimeGrid(1)).Number;

        // One query sees a month either before its compaction or after.
        var segments = await db
            .Segments.Where(segment =>
                segment.PortfolioId == _portfolioId && bundles.Contains(segment.Bundle) && segment.Month >= firstMonth
            )
            .Where(segment => segment.FirstVersion <= _number && segment.FirstMinute < end && segment.EndMinute > first)
            .Select(segment => new
            {
                segment.JobId,
                segment.Attempt,
                segment.Data,
            })
            .ToListAsync(cancellation);
        return segments
            .Where(segment => IsCommitted(segment.JobId, segment.Attempt))
            .SelectMany(segment => Layer.Decode(segment.Data))
            .Where(layer =>
                layer.FirstMinute < end && layer.EndMinute > first && wanted.Contains(layer.Meter) && Counts(layer.Version)
            )
            .ToLookup(layer => layer.Meter);
    }

    /// <summary>All that was sent for one meter, or null if the version does not have it.</summary>
    public async Task<MeterReadings?> MeterAsync(PlatformDb db, string meterId, TimeGrid grid, CancellationToken cancellation) =>
        (await RosterAsync(db, cancellation, meterId)).Numbers.TryGetValue(meterId, out int number)
            ? Layer.Flatten(meterId, grid, (await LayersAsync(db, [number], StepRange.All, grid, cancellation))[number])
            : null;

    /// <summary>No later version has changed a partition's readings of the months before one.</summary>
    public async Task<int> LastChangeAsync(PlatformDb db, int partition, UtcMonth before, CancellationToken cancellation)
    {
        var segments = await db.SegmentsIn(_portfolioId, partition)
            .Where(segment => segment.Month < before.Number && segment.FirstVersion <= _number)
            .Select(segment => new
            {
                segment.JobId,
                segment.Attempt,
                segment.LastVersion,
            })
            .Distinct()
            .ToListAsync(cancellation);
        return segments
            .Where(segment => IsCommitted(segment.JobId, segment.Attempt))
            .Max(segment => (int?)Math.Min(segment.LastVersion, _number))
            ?? 0;
    }
}
