using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Files;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;
using NodaTime;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>Fetches a portfolio's weather, and hands it in as uploads.</summary>
public sealed class WeatherFeed(
    OpenMeteoClient client,
    Towns towns,
    Database database,
    UploadInbox uploads,
    IOptions<WeatherSettings> settings,
    TimeProvider clock
)
{
    /// <summary>Time for a few more tries, an alert, and the last forecast before the gate.</summary>
    public static readonly TimeSpan BeforeIssue = TimeSpan.FromMinutes(75);

    // One run holds its rows in memory, so a long history takes several.
    private const int MostRowsInRun = 500_000;
    private const int HoursBetweenModelRuns = 6;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>A new forecast is fetched on time, also while the history waits for a limit or after a fault.</summary>
    internal async Task<bool> IsDueAsync(PlatformDb db, Connection feed, CancellationToken cancellation)
    {
        WeatherPlan plan = await PlanAsync(db, feed, cancellation);
        return feed.ResumeAt is { } resume
            ? resume <= Now || plan.ForecastSince > feed.LastRunAt
            : plan.Next(WeatherProgress.Load(feed.Progress)) is not null;
    }

    internal async Task<bool> HasWorkAsync(PlatformDb db, Connection feed, CancellationToken cancellation) =>
        (await PlanAsync(db, feed, cancellation)).Next(WeatherProgress.Load(feed.Progress)) is not null;

    /// <summary>Looking a town up counts towards the limits too.</summary>
    internal async Task<Place[]> LocateAsync(Portfolio portfolio, IReadOnlyList<Place> places, CancellationToken cancellation)
    {
        if (places.Take(Place.Most).Count(place => place.At is null) is > 0 and var unknown)
        {
            await using PlatformDb db = database.Open(portfolio.TenantId);
            await new CallLimits(settings.Value).TakeAsync(db, unknown, isHistory: false, Now, cancellation);
        }

        return await towns.LocateAsync(places, portfolio.TimeZone, cancellation);
    }

    internal async Task<string> TestAsync(PlatformDb db, Connection feed, CancellationToken cancellation)
    {
        settings.Value.RequireSet();
        WeatherPlan plan = await PlanAsync(db, feed, cancellation);
        LocalDate today = plan.Now.InUtc().Date;
        var query = new WeatherQuery(WeatherApi.Forecast, [plan.Places[0]], new DateInterval(today, today));
        await new CallLimits(settings.Value).TakeAsync(db, query.Calls, isHistory: false, Now, cancellation);
        WeatherRecord current = (await plan.FetchAsync(client, query, cancellation)).First(row => row.IssuedAt is not null);
        return $"The weather service answers. It gives {current.TemperatureC:0.0} °C for {current.Location} now.";
    }

    internal async Task<RunOutcome> RunAsync(PlatformDb db, Connection feed, CancellationToken cancellation)
    {
        settings.Value.RequireSet();
        WeatherPlan plan = await PlanAsync(db, feed, cancellation);
        var progress = WeatherProgress.Load(feed.Progress);
        List<WeatherRecord> rows = [];
        List<WeatherQuery> answered = [];
        var outcome = new RunOutcome();
        try
        {
            while (rows.Count < MostRowsInRun && plan.Next(progress) is { } query)
            {
                await new CallLimits(settings.Value).TakeAsync(
                    db,
                    query.Calls,
                    isHistory: query.Api != WeatherApi.Forecast,
                    Now,
                    cancellation
                );
                rows.AddRange(await plan.FetchAsync(client, query, cancellation));
                answered.Add(query);
                progress = progress.After(query, plan.Now.ToDateTimeUtc());
            }
        }
        catch (CallLimitException limit)
        {
            outcome = new RunOutcome($"The service's limit is reached, so the rest follows at {limit.Until:HH:mm} UTC.")
            {
                ResumeAt = limit.Until,
            };
        }
        catch (ConnectionException fault)
        {
            // What has come is kept all the same.
            outcome = RunOutcome.Failed(fault);
        }

        string stamp = $"{plan.Now.InZone(plan.Zone).LocalDateTime:uuuu-MM-dd-HHmm}";
        await UploadAsync(
            db,
            feed,
            UploadKind.Weather,
            $"weather-{stamp}.csv",
            rows.Where(row => row.IssuedAt != plan.Now),
            cancellation
        );
        await UploadAsync(
            db,
            feed,
            UploadKind.WeatherForecast,
            $"weather-forecast-{stamp}.csv",
            rows.Where(row => row.IssuedAt == plan.Now),
            cancellation
        );
        if (answered is [])
        {
            return outcome;
        }

        byte[] saved = progress.Save();
        await db
            .Connections.Where(row => row.Id == feed.Id)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Progress, saved), cancellation);
        await db
            .Portfolios.Where(row => row.Id == feed.PortfolioId)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.HasFetchedWeather, true), cancellation);
        string fetchedInWords = string.Join(", ", answered.GroupBy(query => query.Api).Select(InWords));
        return outcome with { Text = $"Fetched {fetchedInWords}. {outcome.Text}".TrimEnd() };
    }

    private static string InWords(IGrouping<WeatherApi, WeatherQuery> queries)
    {
        string days = $"{queries.Min(query => query.Days.Start):d MMM uuuu} to {queries.Max(query => query.Days.End):d MMM uuuu}";
        return queries.Key switch
        {
            WeatherApi.Forecast => $"a forecast for {Wording.Count(queries.Sum(query => query.Places.Count), "place")}",
            WeatherApi.Archive => $"the records of {days}",
            _ => $"the earlier forecasts of {days}",
        };
    }

    private async Task<WeatherPlan> PlanAsync(PlatformDb db, Connection feed, CancellationToken cancellation)
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(feed.PortfolioId, cancellation);
        List<Deployment> live = await db
            .Deployments.AsNoTracking()
            .Where(each => each.PortfolioId == portfolio.Id && each.ChampionId != null)
            .ToListAsync(cancellation);
        ConnectionSettings wanted = feed.ReadSettings();
        DateTimeZone zone = TimeZones.Named(portfolio.TimeZone);
        DateTime now = Now;

        TimeOnly beforeGate = (portfolio.GateClosure ?? ClockTime.UsualGateClosure).Add(-BeforeIssue);
        IEnumerable<TimeOnly> times =
        [
            beforeGate,
            .. live.Select(each => each.Settings.ForecastAt?.Add(-BeforeIssue))
                .Append(wanted.ExpectedBy?.Add(LocalTimes.BeforeGate - BeforeIssue))
                .OfType<TimeOnly>(),
            .. Enumerable
                .Range(1, live.Exists(each => !each.Horizon.IsInDays) ? 3 : 0)
                .Select(run => beforeGate.AddHours(run * HoursBetweenModelRuns)),
        ];
        DateTime?[] due =
        [
            feed.AskedAt,
            feed.IsOnScheduleAt(now, zone) ? now : null,
            .. times.Select(time => LocalTimes.Latest(time, now, zone)),
        ];

        DataVersion? data = await db.LatestVersionAsync(portfolio.Id, cancellation);
        DateInterval? read = data is { FirstDay: { } first, LastDay: { } last }
            ? new(LocalDate.FromDateOnly(first), LocalDate.FromDateOnly(last))
            : null;
        return new WeatherPlan(
            settings.Value,
            wanted.Places!,
            zone,
            LocalTime.FromTimeOnly(beforeGate),
            Instant.FromDateTimeUtc(now)
        )
        {
            ForecastSince = due.Max(),
            DaysAhead = Math.Clamp(
                live.Where(each => each.Horizon.IsInDays).Select(each => each.Horizon.Count + 2).DefaultIfEmpty().Max(),
                WeatherPlan.UsualDaysAhead,
                WeatherPlan.MostDaysAhead
            ),
            RecordDays = read is null ? null : new(LocalDate.Min(read.Start, read.End.PlusYears(-wanted.Years ?? 0)), read.End),
            IssueDays = read is null ? null : new(read.Start.PlusDays(-1), read.End),
        };
    }

    private async Task UploadAsync(
        PlatformDb db,
        Connection feed,
        UploadKind kind,
        string name,
        IEnumerable<WeatherRecord> rows,
        CancellationToken cancellation
    )
    {
        // Where the archive and the forecast's past overlap, the archive counts.
        WeatherRecord[] once = [.. rows.Reverse().DistinctBy(row => (row.Location, row.IssuedAt, row.Time))];
        if (once is [])
        {
            return;
        }

        await using FileStream file = TemporaryFile.Create();
        await using (var writer = new StreamWriter(file, leaveOpen: true))
        {
            WeatherCsv.Write(writer, once);
        }

        file.Position = 0;
        await uploads.TakeAsync(db, feed.Incoming(name) with { Kind = kind, Options = new() }, file, cancellation);
    }
}
