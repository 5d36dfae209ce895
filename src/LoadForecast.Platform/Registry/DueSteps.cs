using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Registry;

internal static class DueSteps
{
    /// <summary>Takes the steps that are due for each deployment, under its tenant's lock.</summary>
    /// <param name="dueAsync">Gives them one by one, and changes nothing until a step is taken.</param>
    public static async Task ForEachDeploymentAsync(
        this Database database,
        Func<PlatformDb, Deployment, IAsyncEnumerable<Func<Task>>> dueAsync,
        JobSignal signal,
        CancellationToken cancellation
    )
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        List<Deployment> deployments = await all.OfActiveTenants<Deployment>().AsNoTracking().ToListAsync(cancellation);
        await deployments.EachAsync(
            async seen =>
            {
                // Mostly nothing is due, and looking first spares the write lock.
                await using PlatformDb db = database.Open(seen.TenantId);
                if (await dueAsync(db, seen).AnyAsync(cancellation))
                {
                    db.ChangeTracker.Clear();
                    await ActAsync(db, seen.Id, dueAsync, cancellation);
                    signal.Raise();
                }
            },
            cancellation
        );
    }

    private static async Task ActAsync(
        PlatformDb db,
        Guid deploymentId,
        Func<PlatformDb, Deployment, IAsyncEnumerable<Func<Task>>> dueAsync,
        CancellationToken cancellation
    )
    {
        // Another portal waits here, and then finds nothing due.
        await using var transaction = await db.LockTenantAsync(cancellation);
        if (await db.Deployments.SingleOrDefaultAsync(each => each.Id == deploymentId, cancellation) is { } deployment)
        {
            await foreach (Func<Task> step in dueAsync(db, deployment))
            {
                await step();
                await db.SaveChangesAsync(cancellation);
            }
        }

        await transaction.CommitAsync(cancellation);
    }
}
