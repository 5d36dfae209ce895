using LoadForecast.Core;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Live;

/// <summary>Carries a version's online correction, intervals and reconciliation from one live forecast to the next.</summary>
internal sealed class PackedState
{
    private readonly KeptState _row;
    private readonly FileChunk[] _chunks;

    /// <summary>Packs the state now, outside the transaction that will store it.</summary>
    public PackedState(ModelVersion version, DateTime origin, ForecastState state)
    {
        _row = new KeptState { VersionId = version.Id, Origin = origin };
        _chunks = [.. state.Save().Chunk(FileChunk.Size).Select((data, position) => FileChunk.Packed(_row.Id, position, data))];
    }

    /// <summary>Null if there is none, or it cannot be read. The artifact's own is then a sound start.</summary>
    public static async Task<ForecastState?> BeforeAsync(
        PlatformDb db,
        ModelVersion version,
        DateTime origin,
        CancellationToken cancellation
    )
    {
        KeptState? before = await db
            .KeptStates.Where(state => state.VersionId == version.Id && state.Origin < origin)
            .OrderByDescending(state => state.Origin)
            .FirstOrDefaultAsync(cancellation);
        try
        {
            return before is null ? null : ForecastState.Load(await db.ReadFileAsync(before.Id, cancellation));
        }
        catch (Exception fault) when (fault is InputException or InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Keeps this one, the two before it, and those of later origins.</summary>
    public async Task AddAsync(PlatformDb db)
    {
        // Later origins have gone on from what this one first left, so forecasting it again must not replace that.
        IQueryable<KeptState> own = db.KeptStates.Where(state => state.VersionId == _row.VersionId);
        if (await own.AnyAsync(state => state.Origin == _row.Origin) && await own.AnyAsync(state => state.Origin > _row.Origin))
        {
            return;
        }

        List<KeptState> earlier = await own.Where(state => state.Origin <= _row.Origin)
            .OrderByDescending(state => state.Origin)
            .ToListAsync();
        foreach (KeptState spent in earlier.Except(earlier.Where(state => state.Origin < _row.Origin).Take(2)))
        {
            await db.DeleteFileAsync(spent.Id, CancellationToken.None);
            db.KeptStates.Remove(spent);
        }

        db.AddRange([_row, .. _chunks]);
    }
}
