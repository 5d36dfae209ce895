using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>What an event reported until something changed it. Money may have been paid on it, so it is kept.</summary>
public sealed class EarlierResult : TenantOwned
{
    public required Guid EventId { get; init; }

    public required DateTime ReplacedAt { get; init; }

    /// <summary>What replaced it, as a sentence.</summary>
    [MaxLength(300)]
    public required string Cause { get; init; }

    /// <summary>The event's at that time.</summary>
    public required DateTime Start { get; init; }

    public required DateTime End { get; init; }

    [MaxLength(40)]
    public required string Method { get; init; }
}

/// <summary>A measured customer's part in an <see cref="EarlierResult"/>. No total is stored, since it would give an erased one away.</summary>
public sealed class EarlierReduction : TenantOwned
{
    public required Guid ResultId { get; init; }

    public required Guid PortfolioId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    public required double BaselineKwh { get; init; }

    public required double ActualKwh { get; init; }
}

/// <param name="Customers">How many were measured. The kWh are theirs.</param>
public sealed record EarlierTotal(EarlierResult Result, int Customers, double BaselineKwh, double ActualKwh)
{
    public double ReductionKwh => BaselineKwh - ActualKwh;
}

internal static class EarlierResultQueries
{
    /// <summary>Newest first.</summary>
    /// <param name="meterId">Null for all the customers.</param>
    public static async Task<EarlierTotal[]> EarlierTotalsAsync(
        this PlatformDb db,
        Guid eventId,
        string? meterId,
        CancellationToken cancellation
    )
    {
        IQueryable<EarlierResult> results = db.EarlierResults.Where(result => result.EventId == eventId);
        var sums = await db
            .EarlierReductions.Where(part =>
                results.Any(result => result.Id == part.ResultId) && (meterId == null || part.MeterId == meterId)
            )
            .GroupBy(
                part => part.ResultId,
                (id, parts) =>
                    new
                    {
                        id,
                        customers = parts.Count(),
                        baseline = parts.Sum(part => part.BaselineKwh),
                        actual = parts.Sum(part => part.ActualKwh),
                    }
            )
            .ToListAsync(cancellation);
        return
        [
            .. from result in await results.ToListAsync(cancellation)
            join sum in sums on result.Id equals sum.id
            orderby result.ReplacedAt descending
            select new EarlierTotal(result, sum.customers, sum.baseline, sum.actual),
        ];
    }
}
