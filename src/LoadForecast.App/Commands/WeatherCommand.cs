using System.CommandLine;
using LoadForecast.App.Hosting;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Platform.OpenMeteo;
using Microsoft.Extensions.Options;
using NodaTime;

namespace LoadForecast.App.Commands;

internal sealed class WeatherCommand : Command
{
    private readonly Argument<string[]> _places = new("PLACE")
    {
        Description =
            "A town, a latitude and longitude, or a name followed by them: Leeds, \"53.8,-1.5\" or \"North,53.8,-1.5\".",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _from = new("--from")
    {
        Description = "The first day of history. Without it, the newest forecast is fetched.",
        HelpName = "DATE",
    };
    private readonly Option<string> _to = new("--to")
    {
        Description = "The last day of history. Today if not given.",
        HelpName = "DATE",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file for the records, or for the newest forecast if that is all. Standard output if no file is named.",
        HelpName = "FILE",
    };
    private readonly Option<string> _forecasts = new("--forecasts-out")
    {
        Description = "The file for the forecasts. With --from, it gets those of each day.",
        HelpName = "FILE",
    };
    private readonly Option<string> _issueTime = new("--issue-time")
    {
        Description = "The local time by which each day's forecast must have been published.",
        HelpName = "HH:MM",
        DefaultValueFactory = _ => "10:00",
    };
    private readonly Option<string> _zone = new("--timezone")
    {
        Description = "The zone of that time.",
        HelpName = "ZONE",
        DefaultValueFactory = _ => "UTC",
    };
    private readonly Option<string> _home = ServeCommand.HomeOption();

    public WeatherCommand()
        : base(
            "weather",
            "Fetches weather from the Open-Meteo that the settings name, as files for --weather and --weather-forecasts.\nExample: loadforecast weather Leeds --from 2025-01-01 --timezone Europe/London --out weather.csv --forecasts-out forecasts.csv"
        )
    {
        Add(_places);
        Array.ForEach([_from, _to, _out, _forecasts, _issueTime, _zone, _home], Add);
        SetAction(RunAsync);
    }

    private static async Task<List<WeatherRecord>> FetchAsync(
        OpenMeteoClient client,
        WeatherPlan plan,
        CancellationToken cancellation
    )
    {
        List<WeatherRecord> rows = [];
        List<WeatherCall> made = [];
        var progress = WeatherProgress.Load(null);
        while (plan.Next(progress) is { } query)
        {
            try
            {
                var call = new WeatherCall { At = DateTime.UtcNow, Calls = query.Calls };
                new CallLimits(plan.Service).RequireRoom(made, call, isHistory: false);
                made.Add(call);
                rows.AddRange(await plan.FetchAsync(client, query, cancellation));
                progress = progress.After(query, plan.Now.ToDateTimeUtc());
            }
            catch (CallLimitException limit)
            {
                await Console.Error.WriteLineAsync($"The service's limit is reached. Waiting until {limit.Until:HH:mm} UTC.");
                await Task.Delay(TimeSpan.FromSeconds(Math.Max(1, (limit.Until - DateTime.UtcNow).TotalSeconds)), cancellation);
            }
        }

        return rows;
    }

    private static void Require(bool isNeeded, string address, string setting)
    {
        if (isNeeded && address == "")
        {
            throw new InputException(
                $"No weather service has been set up for this. Set Weather:{setting} in the home folder's appsettings.json, or the variable LOADFORECAST_Weather__{setting}."
            );
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        DateTimeZone zone = TimeZones.Named(parsed.GetRequiredValue(_zone));
        Instant now = SystemClock.Instance.GetCurrentInstant();
        LocalDate? from = Typed.Date(parsed.GetValue(_from), "--from");
        LocalDate? to = Typed.Date(parsed.GetValue(_to), "--to");
        DateInterval? days =
            from is { } first ? Typed.Days(first, to ?? now.InZone(zone).Date, "The period")
            : to is null ? null
            : throw new InputException("--to needs --from. Give the first day too.");

        // Unless forecasts have a file of their own, the output is the history's records, or else the newest forecast.
        (string? records, string? forecasts) = (parsed.GetValue(_out), parsed.GetValue(_forecasts)) switch
        {
            (var path, null) => days is null ? (null, path ?? "-") : (path ?? "-", null),
            var named => named,
        };
        var recordsFile = new OutputFile(records, forecasts is null or "-" ? [] : [forecasts]);
        var forecastsFile = new OutputFile(forecasts, [], "--forecasts-out");

        using var home = new HomeFolder(parsed.GetRequiredValue(_home), isShared: true);
        WeatherSettings service = new Settings(home).Weather;
        Require(days is null, service.ForecastUrl, nameof(service.ForecastUrl));
        Require(days is not null && records is not null, service.ArchiveUrl, nameof(service.ArchiveUrl));
        Require(days is not null && forecasts is not null, service.PreviousRunsUrl, nameof(service.PreviousRunsUrl));

        var options = new OptionsWrapper<WeatherSettings>(service);
        using var client = new OpenMeteoClient(options, TimeProvider.System);
        Place[] places = await new Towns(client, options).LocateAsync(
            [.. parsed.GetRequiredValue(_places).Select(Place.Parse)],
            zone.Id,
            cancellation
        );
        TimeOnly issueTime = Typed.Time(parsed.GetValue(_issueTime), "--issue-time") ?? default;
        var plan = new WeatherPlan(service, places, zone, LocalTime.FromTimeOnly(issueTime), now)
        {
            ForecastSince = days is null ? now.ToDateTimeUtc() : null,
            DaysAhead = WeatherPlan.MostDaysAhead,
            RecordDays = records is null ? null : days,
            IssueDays = forecasts is null || days is null ? null : new DateInterval(days.Start.PlusDays(-1), days.End),
        };
        ILookup<bool, WeatherRecord> byIssue = (await FetchAsync(client, plan, cancellation))
            .DistinctBy(row => (row.Location, row.IssuedAt, row.Time))
            .ToLookup(row => row.IssuedAt is not null);
        if ((records is not null && !byIssue.Contains(false)) || (forecasts is not null && !byIssue.Contains(true)))
        {
            throw new InputException(
                "The service has nothing for those days. Records end today, and earlier forecasts begin in March 2021. Choose other days, or leave --forecasts-out out."
            );
        }

        if (records is not null)
        {
            recordsFile.Write(writer => WeatherCsv.Write(writer, byIssue[false]));
        }

        if (forecasts is not null)
        {
            forecastsFile.Write(writer => WeatherCsv.Write(writer, byIssue[true]));
        }

        foreach (Place place in places.Where(place => place.Found is not null))
        {
            await Console.Error.WriteLineAsync(
                $"{InputException.Printable(place.Name)} was taken for {InputException.Printable(place.Found!)}, at {place.Latitude:0.0}, {place.Longitude:0.0}."
            );
        }

        await Console.Error.WriteLineAsync(
            $"{OpenMeteoClient.Credit} ({OpenMeteoClient.Site}), under CC BY 4.0 ({OpenMeteoClient.Licence})."
        );
    }
}
