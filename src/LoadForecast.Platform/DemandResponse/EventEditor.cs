using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>Adds and deletes a programme's events, and has them measured.</summary>
public sealed class EventEditor(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    private const int MostParticipations = 200_000;

    // A thousand events take far less.
    private const int LargestFile = 1 << 20;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Adds the events of a file, as <see cref="AddAsync"/> does.</summary>
    public async Task<int> UploadAsync(
        Caller caller,
        Guid programmeId,
        string fileName,
        Stream content,
        IReadOnlyList<string>? participants,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        var options = new ReadingOptions
        {
            TimeZone = (await db.GetAsync<Portfolio>(programme.PortfolioId, cancellation)).TimeZone,
        };
        byte[] bytes = new byte[LargestFile + 1];
        int length = await content.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, cancellation);
        if (length > LargestFile)
        {
            throw new InputException(
                $"{InputException.Quote(fileName)} is over 1 MB, which is too much for a list of events. Check that it is the right file."
            );
        }

        using var whole = new MemoryStream(bytes, 0, length);
        return await AddAsync(
            caller,
            programmeId,
            EventFile.Read(whole, new FileReport(fileName, options)),
            participants,
            cancellation
        );
    }

    /// <summary>Adds all the events or none, and queues their measuring. Those that the programme has already are passed over.</summary>
    /// <param name="participants">As <see cref="LoadForecast.DemandResponse.Baselines.Participants.Among"/> takes them, or null for the enrolled customers.</param>
    /// <returns>How many were new.</returns>
    public async Task<int> AddAsync(
        Caller caller,
        Guid programmeId,
        IReadOnlyList<EventTime> times,
        IReadOnlyList<string>? participants,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(programme.PortfolioId, cancellation);
        DataVersion data = await db.LatestReadingsAsync(portfolio.Id, cancellation);
        IReadOnlyCollection<string> called = await db.CalledMetersAsync(programmeId, data, participants, cancellation);

        await using var transaction = await db.LockTenantAsync(cancellation);
        EventTime[] known =
        [
            .. (await db.ResponseEvents.Where(old => old.ProgrammeId == programmeId).ToListAsync(cancellation)).Select(old =>
                old.Time
            ),
        ];
        EventTime[] added = [.. times.Except(known)];
        EventTime.InOrder([.. known, .. added], data.Grid!.Value, TimeZones.Named(portfolio.TimeZone));
        if ((long)added.Length * called.Count > MostParticipations)
        {
            throw new InputException(
                $"Events times customers may come to {MostParticipations:N0} at once. Add fewer events at a time."
            );
        }

        if (added is not [])
        {
            db.AddRange(added.SelectMany(time => RowsOf(programme, time, called)));
            await db.SaveChangesAsync(cancellation);
            await db.QueueEventsAsync(
                db.EventsAffectedBy(portfolio.Id, added.Min(time => time.Start).ToDateTimeUtc()),
                Now,
                cancellation
            );
            await db.CommitAsync(signal, cancellation);
        }

        return added.Length;
    }

    /// <summary>Queues the events that were not measured on the latest data, or whose job failed.</summary>
    public async Task MeasureAgainAsync(Caller caller, Guid programmeId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        int latest = (await db.LatestReadingsAsync(programme.PortfolioId, cancellation)).Number;
        List<Guid> failed = await db
            .Jobs.Where(job => job.ChainId == programmeId && job.State == JobState.Failed)
            .Select(job => job.SubjectId)
            .ToListAsync(cancellation);
        await db.QueueEventsAsync(
            db.ResponseEvents.Where(called =>
                called.ProgrammeId == programmeId && (called.DataVersion != latest || failed.Contains(called.Id))
            ),
            Now,
            cancellation
        );
        await db.CommitAsync(signal, cancellation);
    }

    public async Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        ResponseEvent deleted = await db.GetEventAsync(id, cancellation);
        audit.Record(
            db,
            caller.Name,
            AuditTopic.Deletions,
            $"Deleted the event of {deleted.Start:d MMM yyyy, HH:mm} UTC.",
            deleted.PortfolioId
        );
        await db.Jobs.Where(job => job.SubjectId == id).ExecuteDeleteAsync(cancellation);
        await db.ResponseEvents.Where(called => called.Id == id).ExecuteDeleteAsync(cancellation);
        await db.QueueEventsAsync(db.EventsAffectedBy(deleted.PortfolioId, deleted.Start), Now, cancellation);
        await db.CommitAsync(signal, cancellation);
    }

    private static IEnumerable<TenantOwned> RowsOf(Programme programme, EventTime time, IReadOnlyCollection<string> called)
    {
        var added = new ResponseEvent
        {
            ProgrammeId = programme.Id,
            PortfolioId = programme.PortfolioId,
            Start = time.Start.ToDateTimeUtc(),
            End = time.End.ToDateTimeUtc(),
            Label = time.Label,
            Customers = called.Count,
        };
        return
        [
            added,
            .. called.Select(id => new Participation
            {
                EventId = added.Id,
                PortfolioId = added.PortfolioId,
                MeterId = id,
            }),
        ];
    }
}
