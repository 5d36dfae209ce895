using System.Globalization;
using LoadForecast.Benchmarks;
using NodaTime.Text;

SyntheticYear Year(string meters) => new(int.Parse(meters, CultureInfo.InvariantCulture), IsNoisy: args.Contains("noisy"));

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

    case ["promote", var path, var folder]:
        await using (Installation site = await Installation.StartAsync(folder))
        {
            await LiveBenchmark.PromoteAsync(site, path);
            return 0;
        }

    case ["forecast", var folder]:
        await using (Installation site = await Installation.StartAsync(folder))
        {
            await LiveBenchmark.ForecastAsync(site);
            return 0;
        }

    case ["drift", var folder, var zone, var lastDay]:
        new DriftBenchmark(folder, zone, LocalDatePattern.Iso.Parse(lastDay).Value).Run();
        return 0;
    default:
        await Console.Error.WriteLineAsync(
            """
            Usage:
              write FILE METERS by-meter|by-time [noisy]
              import FILE METERS [noisy]
              promote FILE FOLDER, and then: forecast FOLDER
              drift DATA ZONE LAST-DAY
            """
        );
        return 2;
}
