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
