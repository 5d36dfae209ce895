using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Runs;

/// <summary>An upload of readings: when it came, and where those of most of its meters end.</summary>
public readonly record struct Arrival(Instant At, Instant Until);

/// <summary>How late a portfolio's readings come, as its recent uploads show.</summary>
public sealed class ReadingArrivals
{
    /// <summary>Until uploads show otherwise: yesterday's readings are in by gate closure.</summary>
    public const double AssumedDelayHours = 24;

    public const int FewestDays = 3;

    private const int RecentDays = 28;

    private readonly List<Arrival> _regular = [];
    private readonly DateTimeZone _zone;

    public ReadingArrivals(IEnumerable<Arrival> uploads, DateTimeZone zone)
    {
        _zone = zone;
        Instant reached = Instant.MinValue;
        foreach (Arrival upload in uploads.OrderBy(upload => upload.At))
        {
            // A correction brings nothing newer, and history is older than any delay. Neither says how late readings come.
            Instant until = Instant.Min(upload.Until, upload.At);
            if (until > reached && (upload.At - until).TotalHours <= ForecastSpec.LongestDelayHours)
            {
                _regular.Add(upload with { Until = until });
            }

            reached = Instant.Max(reached, until);
        }
    }

    /// <summary>On how many recent days an upload brought newer readings.</summary>
    public int Days => _regular.DistinctBy(upload => DayOf(upload.At)).Count();

    public bool AreKnown => Days >= FewestDays;

    /// <summary>The median time from the end of the readings that had come by a forecast's issue to its origin.</summary>
    public double DelayHours(Horizon horizon, TimeOnly? issueTime)
    {
        if (!AreKnown)
        {
            return AssumedDelayHours;
        }

        double[] delays =
        [
            .. from issue in Issues(horizon, issueTime)
            where issue.At >= _regular[0].At && issue.At <= _regular[^1].At
            let hours = (issue.Origin - _regular.FindLast(upload => upload.At <= issue.At).Until).TotalHours
            orderby hours
            select hours,
        ];
        return delays is []
            ? AssumedDelayHours
            : Math.Min(Math.Ceiling(4 * delays[delays.Length / 2]) / 4, ForecastSpec.LongestDelayHours);
    }

    /// <summary>Of the uploads that make up a version, and so without those that were undone.</summary>
    internal static async Task<ReadingArrivals> ReadAsync(
        PlatformDb db,
        DataVersion data,
        DateTime now,
        CancellationToken cancellation
    )
    {
        DateTime since = now.AddDays(-RecentDays);
        var uploads = await (
            from version in db.VersionsIn(data.PortfolioId, data.Number)
            where version.UploadedUntil > since
            join upload in db.Uploads on version.UploadId equals upload.Id
            select new { upload.CreatedAt, version.UploadedUntil }
        ).ToListAsync(cancellation);
        return new ReadingArrivals(
            uploads.Select(upload => new Arrival(
                Instant.FromDateTimeUtc(upload.CreatedAt),
                Instant.FromDateTimeUtc(upload.UploadedUntil!.Value)
            )),
            await db.ZoneAsync(data.PortfolioId, cancellation)
        );
    }

    private LocalDate DayOf(Instant time) => time.InZone(_zone).Date;

    private Instant StartOf(LocalDate day) => _zone.AtStartOfDay(day).ToInstant();

    private IEnumerable<(Instant At, Instant Origin)> Issues(Horizon horizon, TimeOnly? issueTime) =>
        from day in new DateInterval(DayOf(_regular[0].At), DayOf(_regular[^1].At))
        from hour in Enumerable.Range(0, horizon.IsInDays ? 1 : 24)
        let origin = StartOf(day) + Duration.FromHours(hour)
        select issueTime is { } time
            ? (_zone.AtLeniently(day + LocalTime.FromTimeOnly(time)).ToInstant(), StartOf(day.PlusDays(1)))
            : (origin, origin);
}
