using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

internal static class ParticipantQueries
{
    /// <summary>The ids of the meters that take part in a new event.</summary>
    /// <param name="named">As <see cref="Participants.Among"/> takes them, or null for the enrolled customers.</param>
    public static async Task<IReadOnlyCollection<string>> CalledMetersAsync(
        this PlatformDb db,
        Guid programmeId,
        DataVersion data,
        IReadOnlyList<string>? named,
        CancellationToken cancellation
    ) =>
        named is null
            ? await EnrolledAsync(db, programmeId, cancellation)
            : Participants.Among(await MetersAsync(db, data, cancellation), named);

    /// <summary>
    /// What was measured of the portfolio's customers. One whom two programmes called at the same time cut its load only once, so
    /// one of the two counts: that of this programme, if it is one of them. An event whose measuring failed does not count.
    /// </summary>
    public static IQueryable<Participation> ResponsesFor(this PlatformDb db, Programme programme)
    {
        IQueryable<ResponseEvent> events = db.ResponseEvents.Where(called => called.PortfolioId == programme.PortfolioId);
        IQueryable<ResponseEvent> stuck = events.Stuck(db);
        IQueryable<Participation> measured = db.Participations.Where(part =>
            part.PortfolioId == programme.PortfolioId
            && part.ReductionKw != null
            && !stuck.Any(called => called.Id == part.EventId)
        );
        IQueryable<Guid> repeats =
            from repeat in events
            from first in events
            where repeat.ProgrammeId != programme.Id && first.Start < repeat.End && repeat.Start < first.End
            where first.ProgrammeId == programme.Id || first.Id.CompareTo(repeat.Id) < 0
            join part in measured on repeat.Id equals part.EventId
            join counted in measured on new { EventId = first.Id, part.MeterId } equals new { counted.EventId, counted.MeterId }
            select part.Id;
        return measured.Where(part => !repeats.Contains(part.Id));
    }

    private static async Task<List<string>> EnrolledAsync(PlatformDb db, Guid programmeId, CancellationToken cancellation) =>
        await db
            .Decisions.Where(decision => decision.ProgrammeId == programmeId && decision.State == CandidateState.Enrolled)
            .Select(decision => decision.MeterId)
            .ToListAsync(cancellation)
            is [_, ..] enrolled
            ? enrolled
            : throw new InputException("Nobody is enrolled yet. Enrol customers in the queue, or say who else was called.");

    // Without their readings.
    private static async Task<Meter[]> MetersAsync(PlatformDb db, DataVersion data, CancellationToken cancellation)
    {
        var attributes = await VersionedData.AttributesAsync(db, data.PortfolioId, data.Number, cancellation);
        IReadOnlyList<string> ids = await db.MeterIdsAsync(data.PortfolioId, data.Number, cancellation);
        return [.. ids.Select(id => new Meter(id, default) { Attributes = attributes.GetValueOrDefault(id) ?? [] })];
    }
}
