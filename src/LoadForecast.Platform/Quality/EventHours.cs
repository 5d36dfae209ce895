using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Quality;

/// <summary>
/// When a portfolio's meters were called in demand-response events, which makes those readings abnormal to a forecast. An event
/// can be edited without a new data version, so a run and a refit each store a copy.
/// </summary>
public sealed record EventHours(IReadOnlyList<EventHours.Call> Calls)
{
    private static readonly StoredFormat Format = new("list of events", "LFEH", 1);

    /// <summary>Null if there are none.</summary>
    public string? Checksum() => Calls is [] ? null : Artifacts.ChecksumOf(Format.WriteJson(this));

    /// <summary>The events of all the portfolio's programmes, as they are now.</summary>
    /// <param name="before">Leaves out those that start at this time or later.</param>
    public static async Task<EventHours> ReadAsync(
        PlatformDb db,
        Guid portfolioId,
        CancellationToken cancellation,
        DateTime? before = null
    )
    {
        var parts = await (
            from called in db.ResponseEvents
            where called.PortfolioId == portfolioId && (before == null || called.Start < before)
            join part in db.Participations on called.Id equals part.EventId
            select new
            {
                called.Start,
                called.End,
                part.MeterId,
            }
        ).ToListAsync(cancellation);
        return new EventHours([
            .. parts
                .GroupBy(part => (part.Start, part.End), part => part.MeterId)
                .OrderBy(time => time.Key)
                .Select(time => new Call(time.Key.Start, time.Key.End, [.. time.Distinct().Order(StringComparer.Ordinal)])),
        ]);
    }

    public static async Task<EventHours> ReadCopyAsync(PlatformDb db, Guid fileId, CancellationToken cancellation) =>
        await db.ReadFileAsync(fileId, cancellation) is [_, ..] copy ? Format.ReadJson<EventHours>(copy) : new([]);

    /// <summary>Adds a file to what the context will save, unless there are no events.</summary>
    public void AddCopy(PlatformDb db, Guid fileId)
    {
        if (Calls is not [])
        {
            db.AddFile(Format.WriteJson(this), fileId);
        }
    }

    /// <summary>The data with the called meters' readings of these hours made abnormal.</summary>
    public Dataset MarkIn(Dataset data)
    {
        TimeGrid grid = data.Calendar.Grid;
        ILookup<string, StepRange> steps = (
            from call in Calls
            let range = new StepRange(
                grid.StepAt(Instant.FromDateTimeUtc(call.Start)),
                grid.StepFrom(Instant.FromDateTimeUtc(call.End))
            )
            from id in call.MeterIds
            select (Id: id, Range: range)
        ).ToLookup(each => each.Id, each => each.Range);
        return steps.Count == 0
            ? data
            : data.With(data.Customers.Select(meter => steps.Contains(meter.Id) ? meter.WithAbnormal(steps[meter.Id]) : meter));
    }

    internal EventHours Without(string meterId) =>
        new([.. Calls.Select(call => call with { MeterIds = [.. call.MeterIds.Where(id => id != meterId)] })]);

    public sealed record Call(DateTime Start, DateTime End, IReadOnlyList<string> MeterIds);
}
