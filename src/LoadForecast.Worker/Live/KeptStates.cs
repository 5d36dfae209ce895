using LoadForecast.Core;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Live;

/// <summary>Carries a version's online correction, intervals and reconciliation from one live forecast to the next, by partition.</summary>
/// <param name="Origin">Of the forecast at hand.</param>
/// <param name="Before">The origin that it goes on from. Null to start from the artifact's state.</param>
/// <param name="Keeps">A look further ahead leaves no state, since the daily forecasts do not go on from it.</param>
internal sealed record KeptStates(Guid VersionId, DateTime Origin, DateTime? Before, bool Keeps)
{
    public static async Task<KeptStates> OfAsync(
        PlatformDb db,
        Guid versionId,
        DateTime origin,
        bool keeps,
        CancellationToken cancellation
    ) =>
        new(
            versionId,
            origin,
            await db
                .KeptStates.Where(state => state.VersionId == versionId && state.Origin < origin)
                .MaxAsync(state => (DateTime?)state.Origin, cancellation),
            keeps
        );

    /// <summary>Deletes the states that earlier forecasts have replaced, or staged in vain.</summary>
    public static async Task DeleteHiddenAsync(PassRun run, Deployment deployment)
    {
        IQueryable<Guid> versions = run
            .Db.ModelVersions.Where(version =>
                version.PortfolioId == deployment.PortfolioId && version.Horizon == deployment.Horizon
            )
            .Select(version => version.Id);
        foreach (
            Guid id in await run
                .Db.WithStaged<KeptState>()
                .Where(state => state.IsStaged && versions.Contains(state.VersionId))
                .Select(state => state.Id)
                .ToListAsync(run.Cancellation)
        )
        {
            await run.StageAsync(db => DeleteAsync(db, db.WithStaged<KeptState>().Where(state => state.Id == id)));
        }
    }

    /// <summary>If the kept one is gone or cannot be read, the artifact's own is a sound start.</summary>
    /// <param name="partition">Null for the totals.</param>
    public async Task<ForecastState> ReadAsync(PassRun run, Forecaster forecaster, int? partition, IEnumerable<string> ids)
    {
        Guid? kept = await run
            .Db.KeptStates.Where(state =>
                state.VersionId == VersionId
                && state.Origin == Before
                && (state.Partition == partition || state.Partition == null)
            )
            .OrderBy(state => state.Partition == null)
            .Select(state => (Guid?)state.Id)
            .FirstOrDefaultAsync(run.Cancellation);
        ForecastState whole;
        try
        {
            whole = kept is { } id ? ForecastState.Load(await run.Db.ReadFileAsync(id, run.Cancellation)) : forecaster.NewState();
        }
        catch (Exception fault) when (fault is InputException or InvalidDataException)
        {
            whole = forecaster.NewState();
        }

        return whole.Only(ids.ToHashSet());
    }

    public async Task StageAsync(PassRun run, int? partition, ForecastState state)
    {
        if (!Keeps)
        {
            return;
        }

        var row = new KeptState
        {
            VersionId = VersionId,
            Origin = Origin,
            Partition = partition,
            IsStaged = true,
        };
        byte[] saved = state.Save();
        await run.StageAsync(async db =>
        {
            await DeleteAsync(db, Staged(db).Where(earlier => earlier.Partition == partition));
            db.KeptStates.Add(row);
            db.AddFile(saved, row.Id);
        });
    }

    /// <summary>Keeps this origin's, those of the two before it, and those of later origins.</summary>
    public async Task RevealAsync(PlatformDb db)
    {
        // Later origins have gone on from what this one first left, so forecasting it again must not replace that.
        IQueryable<KeptState> own = db.KeptStates.Where(state => state.VersionId == VersionId);
        List<DateTime> origins = await own.Select(state => state.Origin).Distinct().ToListAsync();
        if (!Keeps || (origins.Contains(Origin) && origins.Exists(origin => origin > Origin)))
        {
            return;
        }

        List<Guid> staged = await Staged(db).Select(state => state.Id).ToListAsync();
        DateTime oldest = origins.Where(origin => origin < Origin).OrderDescending().Take(2).DefaultIfEmpty(Origin).Min();
        await own.Where(state => state.Origin == Origin || state.Origin < oldest)
            .ExecuteUpdateAsync(set => set.SetProperty(state => state.IsStaged, true));
        await db.WithStaged<KeptState>()
            .Where(state => staged.Contains(state.Id))
            .ExecuteUpdateAsync(set => set.SetProperty(state => state.IsStaged, false));
    }

    public static async Task DeleteAsync(PlatformDb db, IQueryable<KeptState> states)
    {
        await db.FileChunks.Where(chunk => states.Select(state => state.Id).Contains(chunk.FileId)).ExecuteDeleteAsync();
        await states.ExecuteDeleteAsync();
    }

    private IQueryable<KeptState> Staged(PlatformDb db) =>
        db.WithStaged<KeptState>().Where(state => state.VersionId == VersionId && state.Origin == Origin && state.IsStaged);
}
