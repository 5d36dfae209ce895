using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Uploads;

public sealed class LayoutStore(Database database, AuditTrail audit, TimeProvider clock)
{
    private const int MostLayouts = 200;

    public async Task<IReadOnlyList<SavedLayout>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.Layouts.OrderBy(layout => layout.NormalisedName).ToListAsync(cancellation);
    }

    public async Task<SavedLayout> NamedAsync(Caller caller, string name, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        string normalised = name.Trim().ToUpperInvariant();
        return await db.Layouts.SingleOrDefaultAsync(layout => layout.NormalisedName == normalised, cancellation)
            ?? throw new InputException(
                $"There is no layout named {InputException.Quote(name)}. Choose another, or save it from a file's preview."
            );
    }

    /// <summary>Saves how an upload was last read.</summary>
    public async Task<SavedLayout> SaveAsync(
        Caller caller,
        Guid uploadId,
        string name,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        UploadView view = await db.ViewAsync(uploadId, cancellation);
        Upload upload = view.Upload;
        name = Typed.Name(name, "the layout", Layout.LongestName);
        upload.Stamp.MustBe(seen, $"had {upload.FileName} read again, perhaps in another way, so check its new preview");
        if (!view.IsUnderstood || await db.ReportAsync(uploadId, cancellation) is not { } report)
        {
            throw new InputException($"{upload.FileName} has no preview that could be imported. Correct how it is read first.");
        }

        var layout = new SavedLayout
        {
            Name = name,
            NormalisedName = name.ToUpperInvariant(),
            Kind = upload.Kind,
            Options = Upload.OptionsFormat.WriteJson(Layout.Of(name, upload.ReadOptions() ?? new(), report.Columns).Options),
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        if (await db.Layouts.AnyAsync(other => other.NormalisedName == layout.NormalisedName, cancellation))
        {
            throw new InputException(
                $"There is already a layout named {InputException.Quote(name)}. Choose another name, or delete that one first."
            );
        }

        if (await db.Layouts.CountAsync(cancellation) >= MostLayouts)
        {
            throw new InputException($"There are already {MostLayouts} layouts. Delete one first.");
        }

        db.Layouts.Add(layout);
        audit.Record(db, caller.Name, AuditTopic.Uploads, $"Saved the layout {name}.", upload.PortfolioId);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return layout;
    }

    /// <summary>The file that the command line's <c>--layout</c> takes.</summary>
    public async Task<Download> DownloadAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Layout layout = (await db.GetAsync<SavedLayout>(id, cancellation)).Read();
        return new Download($"{Download.Slug(layout.Name)}.json", "application/json", (target, token) =>
            target.WriteAsync(Encoding.UTF8.GetBytes(layout.ToJson()), token).AsTask()
        );
    }

    public async Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        SavedLayout layout = db.Layouts.Remove(await db.GetAsync<SavedLayout>(id, cancellation)).Entity;
        audit.Record(db, caller.Name, AuditTopic.Deletions, $"Deleted the layout {layout.Name}.");
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }
}
