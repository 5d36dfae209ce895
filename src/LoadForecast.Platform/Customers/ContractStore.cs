using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Customers;

/// <summary>
/// One meter's supply periods and annual use. A change goes in as a small attribute file, so it makes a data version, is audited
/// and can be undone like any other.
/// </summary>
public sealed class ContractStore(Database database, UploadInbox inbox)
{
    public async Task<Contract> GetAsync(Caller caller, Guid portfolioId, string meterId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.LatestVersionAsync(portfolioId, cancellation) is { } version
            ? Contract.In(
                (await VersionedData.AttributesAsync(db, portfolioId, version.Number, cancellation)).GetValueOrDefault(meterId)
                    ?? []
            )
            : new Contract([], null);
    }

    /// <summary>Queues the change, and returns its job's id.</summary>
    /// <param name="seen">What the user started from. A change that somebody made meanwhile is not overwritten.</param>
    public async Task<Guid> SetAsync(
        Caller caller,
        Guid portfolioId,
        string meterId,
        Contract seen,
        Contract wanted,
        CancellationToken cancellation
    )
    {
        byte[] file = Encoding.UTF8.GetBytes(ContractCsv.Of(meterId, wanted.Periods, wanted.AnnualKwh));
        if (!seen.SaysTheSameAs(await GetAsync(caller, portfolioId, meterId, cancellation)))
        {
            throw new InputException(
                "This meter's supply was changed meanwhile. Reload the page to see how, and then make your change again."
            );
        }

        using var content = new MemoryStream(file);
        return await inbox.ReceiveAsync(
            caller,
            portfolioId,
            UploadKind.Attributes,
            "supply-of-one-meter.csv",
            content,
            cancellation,
            new ReadingOptions { Decimals = DecimalMark.Point }
        );
    }

    /// <summary>The job that takes a change in.</summary>
    public async Task<Job> JobAsync(Caller caller, Guid jobId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.GetAsync<Job>(jobId, cancellation);
    }
}
