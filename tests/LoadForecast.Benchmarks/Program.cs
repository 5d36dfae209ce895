using System.Globalization;
using LoadForecast.Benchmarks;

if (
    args is not [var action and ("write" or "import"), var path, var count, .. var rest]
    || !int.TryParse(count, CultureInfo.InvariantCulture, out int meters)
)
{
    await Console.Error.WriteLineAsync("Usage: write FILE METERS by-meter|by-time [noisy], and then: import FILE METERS [noisy]");
    return 2;
}

var year = new SyntheticYear(meters, IsNoisy: rest.Contains("noisy"));
if (action == "write")
{
    year.Write(path, byTime: rest.Contains("by-time"));
    return 0;
}

return await ImportBenchmark.RunAsync(path, year) ? 0 : 1;
