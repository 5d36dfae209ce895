using LoadForecast.Core.Meteorology;
using LoadForecast.Platform.Connections;
using NodaTime;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>What weather is wanted, and so which request comes next: the forecast, then the records, then earlier forecasts.</summary>
/// <param name="IssueTime">The local time at which each earlier day's forecast counts as fetched.</param>
public sealed record WeatherPlan(
    WeatherSettings Service,
    IReadOnlyList<Place> Places,
    DateTimeZone Zone,
    LocalTime IssueTime,
    Instant Now
)
{
    public const int UsualDaysAhead = 10;
    public const int MostDaysAhead = 15;

    // The archive's newest days still change, so the forecast's own past stands in for them.
    private const int ArchiveLagDays = 7,
        MostPastDays = 92;
    private const int RecordDaysAtOnce = 366;
    private const int IssueDaysAtOnce = 91;

    private static readonly LocalDate FirstRecord = new(1970, 1, 1);
    private static readonly LocalDate FirstKeptRun = new(2021, 3, 23);

    /// <summary>A place needs a new forecast unless it has one from this time or later. Null if none is wanted.</summary>
    public DateTime? ForecastSince { get; init; }

    public int DaysAhead { get; init; } = UsualDaysAhead;

    public DateInterval? RecordDays { get; init; }

    /// <summary>The days for which earlier forecasts are wanted.</summary>
    public DateInterval? IssueDays { get; init; }

    private LocalDate Today => Now.InUtc().Date;

    /// <summary>Null when there is nothing left to fetch.</summary>
    public WeatherQuery? Next(WeatherProgress progress) =>
        (
            First(WeatherApi.Forecast, progress, ForecastDays)
            ?? First(WeatherApi.Archive, progress, had => Missing(WantedRecords(), had.Records, RecordDaysAtOnce))
            ?? First(WeatherApi.PreviousRuns, progress, had => Missing(WantedIssues(had), had.EarlierForecasts, IssueDaysAtOnce))
        )?.Within(new CallLimits(Service).LargestRequest);

    /// <summary>The records, and the forecasts with their times of issue.</summary>
    public async Task<WeatherRecord[]> FetchAsync(OpenMeteoClient client, WeatherQuery query, CancellationToken cancellation)
    {
        WeatherAnswer[] answers = await client.FetchAsync(query, cancellation);
        if (query.Api == WeatherApi.Forecast && answers.Any(answer => !answer.Forecast(Now).Any()))
        {
            throw new ConnectionException("The weather service's forecast has no values for a place. Try again later.");
        }

        return
        [
            .. answers.SelectMany(answer =>
                query.Api switch
                {
                    WeatherApi.Forecast => answer.Records(Now).Concat(answer.Forecast(Now)),
                    WeatherApi.Archive => answer.Records(Now),
                    _ => query.Days.SelectMany(day => answer.ForecastAsOf(Zone.AtLeniently(day + IssueTime).ToInstant())),
                }
            ),
        ];
    }

    private static DateInterval? Between(LocalDate first, LocalDate last) => first <= last ? new DateInterval(first, last) : null;

    // What has been fetched is always one stretch, which grows forwards and then backwards.
    private static DateInterval? Missing(DateInterval? wanted, FetchedDays? had, int most)
    {
        if (wanted is null)
        {
            return null;
        }

        (LocalDate first, LocalDate last) = had is null
            ? (wanted.End.PlusDays(1), wanted.End)
            : (LocalDate.FromDateOnly(had.First), LocalDate.FromDateOnly(had.Last));
        return Between(last.PlusDays(1), LocalDate.Min(wanted.End, last.PlusDays(most)))
            ?? Between(LocalDate.Max(wanted.Start, first.PlusDays(-most)), first.PlusDays(-1));
    }

    private WeatherQuery? First(WeatherApi api, WeatherProgress progress, Func<PlaceProgress, DateInterval?> daysOf) =>
        Service.UrlOf(api) == ""
            ? null
            : Places
                .GroupBy(place => daysOf(progress.Of(place)))
                .Where(alike => alike.Key is not null)
                .Select(alike => new WeatherQuery(api, [.. alike], alike.Key!))
                .FirstOrDefault();

    private DateInterval? ForecastDays(PlaceProgress had)
    {
        if (ForecastSince is null || had.LastAt >= ForecastSince)
        {
            return null;
        }

        LocalDate earliest = Today.PlusDays(-MostPastDays);
        LocalDate first =
            had.LastAt is { } last ? LocalDate.FromDateTime(last)
            : Service.ArchiveUrl == "" ? earliest
            : Today.PlusDays(-2 * ArchiveLagDays);
        return new DateInterval(LocalDate.Max(first, earliest), Today.PlusDays(DaysAhead));
    }

    // The end moves on once a week, so that the archive adds no upload of its own each day.
    private DateInterval? WantedRecords() =>
        RecordDays is null
            ? null
            : Between(
                LocalDate.Max(RecordDays.Start.PlusDays(-1), FirstRecord),
                LocalDate.Min(
                    RecordDays.End.PlusDays(1),
                    ForecastSince is null ? Today : Today.PlusDays(-ArchiveLagDays).Previous(IsoDayOfWeek.Sunday)
                )
            );

    // From a place's first fetch on, it has the forecasts themselves.
    private DateInterval? WantedIssues(PlaceProgress had)
    {
        LocalDateTime until = (had.FirstAt is { } first ? Instant.FromDateTimeUtc(first) : Now).InZone(Zone).LocalDateTime;
        return IssueDays is null
            ? null
            : Between(
                LocalDate.Max(IssueDays.Start, FirstKeptRun),
                LocalDate.Min(IssueDays.End, until.TimeOfDay > IssueTime ? until.Date : until.Date.PlusDays(-1))
            );
    }
}
