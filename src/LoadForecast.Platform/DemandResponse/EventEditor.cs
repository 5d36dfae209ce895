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
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>What to change of an event. Null leaves a part as it is.</summary>
/// <param name="Time">Its label does not count.</param>
/// <param name="Participants">As <see cref="LoadForecast.DemandResponse.Baselines.Participants.Among"/> takes them.</param>
public sealed record EventChange(EventTime? Time = null, string? Label = null, IReadOnlyList<string>? Participants = null);

/// <summary>Adds, edits and deletes a programme's events, and has them measured.</summary>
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
        CancellationToken cancellation,
        DateOrder? dateOrder = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        var options = new ReadingOptions
        {
            TimeZone = (await db.GetAsync<Portfolio>(programme.PortfolioId, cancellation)).TimeZone,
            DateOrder = dateOrder,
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
        var report = new FileReport(fileName, options);
        try
        {
            return await AddAsync(caller, programmeId, EventFile.Read(whole, report), participants, cancellation);
        }
        catch (InputException open) when (report.Questions.Any(question => question.Setting == Setting.DateOrder))
        {
            throw new InputException(
                $"{open.Message} Choose the date order, which is date-order in the API, and send the file again.",
                open
            );
        }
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
        EventTime[] known = await TimesAsync(db, programmeId, cancellation);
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
            audit.Record(
                db,
                caller.Name,
                AuditTopic.Settings,
                $"Added {Wording.Count(added.Length, "event")} to the programme {programme.Name}.",
                portfolio.Id
            );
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

    /// <summary>A new time or other customers withdraw its result, and have it and the events that it bears on measured again.</summary>
    /// <returns>The stamp of what was saved.</returns>
    public async Task<Stamp> EditAsync(Caller caller, Guid id, EventChange change, Stamp? seen, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        ResponseEvent edited = await db.GetEventAsync(id, cancellation);
        DateTimeZone zone = await db.ZoneAsync(edited.PortfolioId, cancellation);
        List<Participation> parts = await db.Participations.Where(part => part.EventId == id).ToListAsync(cancellation);
        HashSet<string> before = [.. parts.Select(part => part.MeterId)];
        edited.StampWith(before).MustBe(seen, $"changed this event to {InWords(edited, zone)}");

        DataVersion data = await db.LatestReadingsAsync(edited.PortfolioId, cancellation);
        EventTime old = edited.Time;
        EventTime time = (change.Time ?? old) with { Label = change.Label?.Trim() ?? old.Label };
        EventTime.InOrder(
            [.. (await TimesAsync(db, edited.ProgrammeId, cancellation)).Except([old]), time],
            data.Grid!.Value,
            zone
        );
        IReadOnlyCollection<string> called = change.Participants is { } named
            ? await db.CalledMetersAsync(edited.ProgrammeId, data, named, cancellation)
            : before;
        edited.Label = time.Label;
        if (time != edited.Time || !before.SetEquals(called))
        {
            await db.WithdrawResultAsync(edited, $"{caller.Name} edited the event.", Now);
            (edited.Start, edited.End, edited.Customers) = (time.Start.ToDateTimeUtc(), time.End.ToDateTimeUtc(), called.Count);
            db.RemoveRange(parts.ExceptBy(called, part => part.MeterId));
            db.AddRange(PartsOf(edited, called.Except(before)));
            await db.SaveChangesAsync(cancellation);
            await db.QueueEventsAsync(
                db.EventsAffectedBy(edited.PortfolioId, Instant.Min(old.Start, time.Start).ToDateTimeUtc()),
                Now,
                cancellation
            );
        }

        if (time != old || !before.SetEquals(called))
        {
            audit.Record(
                db,
                caller.Name,
                AuditTopic.Settings,
                $"Changed the event of {old.InWords(zone)} to {InWords(edited, zone)}.",
                edited.PortfolioId
            );
        }

        await db.CommitAsync(signal, cancellation);
        return edited.StampWith(called);
    }

    /// <summary>Queues the events that were not measured on the latest data, or whose job failed.</summary>
    public async Task MeasureAgainAsync(Caller caller, Guid programmeId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        int latest = (await db.LatestReadingsAsync(programme.PortfolioId, cancellation)).Number;
        List<Guid> failed = await db
            .ResponseEvents.Where(called => called.ProgrammeId == programmeId)
            .Stuck(db)
            .Select(called => called.Id)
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

    /// <summary>Queues the events that no summary did: it failed, or release 0.1.0 made it.</summary>
    public async Task QueueOverdueAsync(CancellationToken cancellation)
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        IQueryable<Guid> tenants = all.OfActiveTenants<ResponseEvent>().Overdue(all).Select(called => called.TenantId).Distinct();
        foreach (Guid tenantId in await tenants.ToListAsync(cancellation))
        {
            await using PlatformDb db = database.Open(tenantId);
            await using var transaction = await db.LockTenantAsync(cancellation);
            await db.QueueEventsAsync(db.ResponseEvents.Overdue(db), Now, cancellation);
            await db.CommitAsync(signal, cancellation);
        }
    }

    public async Task DeleteAsync(Caller caller, Guid id, Stamp? seen, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        ResponseEvent deleted = await db.GetEventAsync(id, cancellation);
        DateTimeZone zone = await db.ZoneAsync(deleted.PortfolioId, cancellation);
        deleted
            .StampWith(
                await db.Participations.Where(part => part.EventId == id).Select(part => part.MeterId).ToListAsync(cancellation)
            )
            .MustBe(seen, $"changed this event to {InWords(deleted, zone)}");
        audit.Record(
            db,
            caller.Name,
            AuditTopic.Deletions,
            $"Deleted the event of {deleted.Time.InWords(zone)}.",
            deleted.PortfolioId
        );
        await db.Jobs.Where(job => job.SubjectId == id).ExecuteDeleteAsync(cancellation);
        await db.ResponseEvents.Where(called => called.Id == id).ExecuteDeleteAsync(cancellation);
        await db.QueueEventsAsync(db.EventsAffectedBy(deleted.PortfolioId, deleted.Start), Now, cancellation);
        await db.CommitAsync(signal, cancellation);
    }

    private static string InWords(ResponseEvent called, DateTimeZone zone)
    {
        string label = called.Label == "" ? "no label" : $"the label {InputException.Quote(called.Label)}";
        return $"{called.Time.InWords(zone)}, with {Wording.Count(called.Customers, "customer")} and {label}";
    }

    private static async Task<EventTime[]> TimesAsync(PlatformDb db, Guid programmeId, CancellationToken cancellation)
    {
        List<ResponseEvent> events = await db
            .ResponseEvents.AsNoTracking()
            .Where(called => called.ProgrammeId == programmeId)
            .ToListAsync(cancellation);
        return [.. events.Select(called => called.Time)];
    }

    private static IEnumerable<Participation> PartsOf(ResponseEvent called, IEnumerable<string> meterIds) =>
        meterIds.Select(id => new Participation
        {
            EventId = called.Id,
            PortfolioId = called.PortfolioId,
            MeterId = id,
        });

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
        return [added, .. PartsOf(added, called)];
    }
}
