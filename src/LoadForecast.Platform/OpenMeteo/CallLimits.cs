using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>A request to the weather service, with the number of calls that it counts as.</summary>
public sealed class WeatherCall : TenantOwned
{
    public required DateTime At { get; init; }

    public required double Calls { get; init; }
}

/// <summary>The weather service takes no more requests until a time.</summary>
public sealed class CallLimitException(DateTime until)
    : InputException($"The weather service's limit of calls is used up until {until:HH:mm} UTC. Try again then.")
{
    public DateTime Until => until;
}

/// <summary>Keeps requests within the service's limits, which it counts by the minute, hour and day of UTC.</summary>
public sealed class CallLimits(WeatherSettings settings)
{
    public const int LowestLimit = 100;

    // History leaves room for the day's forecasts, and no tenant may use up an hour or a day for all.
    private const double HistoryShare = 0.8,
        TenantShare = 0.5;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    /// <summary>The most calls that one request may count as. It always fits into a fresh period.</summary>
    public double LargestRequest => Periods.Select(period => HistoryShare * TenantShare * period.Limit).Append(400).Min();

    private IEnumerable<(TimeSpan Length, int Limit)> Periods =>
        new (TimeSpan Length, int Limit)[]
        {
            (TimeSpan.FromDays(1), settings.CallsPerDay),
            (TimeSpan.FromHours(1), settings.CallsPerHour),
            (Minute, settings.CallsPerMinute),
        }.Where(period => period.Limit > 0);

    public static DateTime EndOf(TimeSpan period, DateTime now) => now.AddTicks(period.Ticks - (now.Ticks % period.Ticks));

    /// <param name="made">The day's earlier requests, of all tenants.</param>
    public void RequireRoom(IReadOnlyCollection<WeatherCall> made, WeatherCall next, bool isHistory)
    {
        foreach ((TimeSpan length, int limit) in Periods)
        {
            DateTime end = EndOf(length, next.At);
            WeatherCall[] within = [next, .. made.Where(call => call.At >= end - length)];
            double room = isHistory ? HistoryShare * limit : limit;
            double own = within.Where(call => call.TenantId == next.TenantId).Sum(call => call.Calls);
            bool isShared = length > Minute && next.TenantId != Guid.Empty;
            if (within.Sum(call => call.Calls) > room || (isShared && own > TenantShare * room))
            {
                throw new CallLimitException(end);
            }
        }
    }

    /// <summary>Notes a request that is about to be made. All processes count together, through the database.</summary>
    internal async Task TakeAsync(PlatformDb db, double calls, bool isHistory, DateTime now, CancellationToken cancellation)
    {
        DateTime today = now.Date;
        var next = new WeatherCall
        {
            TenantId = db.TenantId!.Value,
            At = now,
            Calls = calls,
        };
        RequireRoom(
            await db.WeatherCalls.IgnoreQueryFilters().AsNoTracking().Where(call => call.At >= today).ToListAsync(cancellation),
            next,
            isHistory
        );
        await db.WeatherCalls.Where(call => call.At < today).ExecuteDeleteAsync(cancellation);
        db.WeatherCalls.Add(next);
        await db.SaveChangesAsync(cancellation);
    }
}
