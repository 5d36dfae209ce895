using System.Globalization;
using LoadForecast.Benchmarks;
using LoadForecast.Benchmarks.DemandResponse;
using LoadForecast.Benchmarks.Phasors;
using LoadForecast.Core.Time;
using NodaTime.Text;

static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

static Dictionary<string, string> Pairs(string[] settings) =>
    settings.Select(setting => setting.Split('=')).ToDictionary(pair => pair[0], pair => pair[^1]);

SyntheticYear Year(string meters) => new(Whole(meters), IsNoisy: args.Contains("noisy"));

switch (args)
{
    case ["write", var path, var meters, ..]:
        Year(meters).Write(path, byTime: args.Contains("by-time"));
        return 0;
    case ["import", var path, var meters, ..]:
        await using (Installation site = await Installation.StartAsync())
        {
            return await ImportBenchmark.RunAsync(site, path, Year(meters)) ? 0 : 1;
        }

    case ["store", var folder, var meters, var length, .. var until]:
        await using (Installation site = await Installation.StartAsync(folder))
        {
            await SyntheticBook.StoreAsync(site, Year(meters), Whole(length), until is [var had] ? Whole(had) : 0);
            return 0;
        }

    case ["outlook", var folder]:
        await using (Installation site = await Installation.StartAsync(folder))
        {
            return await OutlookBenchmark.TimeAsync(site) ? 0 : 1;
        }

    case ["outlooks", var folder, var zone, var months]:
        OutlookBenchmark.Cover(PublicData.Read(folder, zone), Whole(months));
        return 0;
    case ["promote" or "forecast" or "days", var folder, .. var more]:
        await using (Installation site = await Installation.StartAsync(folder))
        {
            await (
                args[0] == "promote" ? LiveBenchmark.PromoteAsync(site, more[0])
                : args[0] == "days" ? LiveBenchmark.DaysAsync(site, Whole(more[0]))
                : LiveBenchmark.ForecastAsync(site)
            );
            return 0;
        }

    case ["drift", var folder, var zone, var lastDay]:
        new DriftBenchmark(PublicData.Read(folder, zone), LocalDatePattern.Iso.Parse(lastDay).Value).Run();
        return 0;
    case ["late", var folder, var zone, var lastDay, var model, .. var settings]:
        LateBenchmark.Run(PublicData.Read(folder, zone), LocalDatePattern.Iso.Parse(lastDay).Value, model, Pairs(settings));
        return 0;
    case ["plausible", var folder, var zone]:
        return PlausibilityBenchmark.Run(PublicData.Read(folder, zone)) ? 0 : 1;
    case ["solar", var folder, var zone, var firstDay, var skyFolder]:
        new SolarBenchmark(PublicData.Read(folder, zone), LocalDatePattern.Iso.Parse(firstDay).Value).Run(
            PublicData.Read(skyFolder, "Europe/London")
        );
        return 0;
    case ["rank", var meters]:
        await using (Installation site = await Installation.StartAsync())
        {
            return await RankingBenchmark.RunAsync(site, Year(meters)) ? 0 : 1;
        }

    case ["select", var folder, var zone, var year, .. var rest]:
        return SelectionBenchmark.Run(
            PublicData.Read(folder, zone),
            Whole(year),
            rest is [var days, ..] ? Whole(days) : null,
            rest is [_, var percent] ? Whole(percent) / 100.0 : null
        )
            ? 0
            : 1;
    case ["plant", var folder, var zone, var year, var window, .. var settings]:
        return PlantedBenchmark.Run(
            PublicData.Read(folder, zone),
            Whole(year),
            ClockWindow.Parse(window, "The window"),
            Pairs(settings)
        )
            ? 0
            : 1;
    case ["events", "targets" or "hard", var seeds]:
        return DetectionBenchmark.Run(args[1] == "hard" ? Scenario.Hard : Scenario.Targets, Whole(seeds)) ? 0 : 1;
    case ["events", "filters", var seeds]:
        FilterBenchmark.Run(Whole(seeds));
        return 0;
    case ["events", "speed", var samples]:
        return DetectionBenchmark.Speed(Whole(samples)) ? 0 : 1;
    default:
        await Console.Error.WriteLineAsync(
            """
            Usage:
              write FILE METERS by-meter|by-time [noisy]
              import FILE METERS [noisy]
              store FOLDER METERS DAYS [DAYS-IT-HAS]
              promote FOLDER MODEL
              forecast FOLDER
              days FOLDER COUNT
              outlook FOLDER
              outlooks DATA ZONE MONTHS
              drift DATA ZONE LAST-DAY
              late DATA ZONE LAST-DAY MODEL [KEY=VALUE]...
              plausible DATA ZONE
              solar DATA ZONE FIRST-DAY SKY-DATA
              rank METERS
              select DATA ZONE YEAR [HISTORY-DAYS [CONFIDENCE-PERCENT]]
              plant DATA ZONE YEAR WINDOW [KEY=VALUE]...
              events targets|hard|filters SEEDS
              events speed SAMPLES
            """
        );
        return 2;
}
