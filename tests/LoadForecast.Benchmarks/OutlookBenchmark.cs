using System.Diagnostics;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Outlooks;

namespace LoadForecast.Benchmarks;

internal static class OutlookBenchmark
{
    private const int MostSeconds = 180,
        MostMegabytes = 2000;

    /// <summary>A year's outlook on a stored <see cref="SyntheticBook"/>, from the request to the stored figures. True if it is within its limits.</summary>
    public static async Task<bool> TimeAsync(Installation site)
    {
        await site.IdleAsync();
        var terms = new OutlookTerms { Scenarios = [new("Cold winter", WinterC: -2), new("Solar", SolarKw: 1000)] };
        (var clock, TimeSpan busy) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        Guid id = await site.Get<OutlookStore>().StartAsync(Installation.Analyst, site.PortfolioId, null, terms, default);
        await site.IdleAsync();

        (double seconds, long megabytes) = (clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64 >> 20);
        PeriodFigures year = (await site.Get<OutlookStore>().GetAsync(Installation.Analyst, id, default)).Outlook!.By(
            PeriodKind.Whole
        )[0];
        Console.WriteLine(
            $"{year.Customers:N0} customers, {year.Kwh.Mean / 1000:N0} MWh: {seconds:0.0} s, or {(Environment.CpuUsage.TotalTime - busy).TotalSeconds:0.0} s of a processor. Peak {megabytes:N0} MB."
        );
        return seconds < MostSeconds && megabytes < MostMegabytes;
    }

    /// <summary>
    /// Makes outlooks back to back from the first New Year of the data on, each from what was known before it, and counts the months
    /// that their 80% bands hold.
    /// </summary>
    public static void Cover(Dataset data, int months)
    {
        DateOnly[] starts =
        [
            .. Enumerable
                .InfiniteSequence(0, months)
                .Select(new DateOnly(data.FirstDay.Year + 1, 1, 1).AddMonths)
                .TakeWhile(start => start.AddMonths(months).AddDays(-1) <= data.LastDay.ToDateOnly()),
        ];
        Series total = Series.Sum(data.Meters.Select(meter => meter.InHindsight().Load));
        var outcomes = new Work(Environment.ProcessorCount)
            .Map(starts, (start, work) => OutlookMaker
                    .Make(
                        [data],
                        data.Calendar,
                        Channel.Import,
                        new()
                        {
                            From = start,
                            Months = months,
                            Segments = "",
                        },
                        work
                    )
                    .Outlook)
            .SelectMany(outlook => outlook.By(PeriodKind.Month))
            .Select(month =>
            {
                (int first, int end) = Month.Steps(month.FirstDay, data.Calendar);
                Series actual = total.Between(first, end);
                return (
                    Month: month,
                    Kwh: (double)actual.Mean() * (end - first),
                    MaxKw: actual.Range().Highest * 60.0 / data.Calendar.Grid.Minutes
                );
            })
            .ToArray();

        static bool Holds(Spread band, double actual) => band.P10 <= actual && actual <= band.P90;
        foreach (var some in outcomes.GroupBy(each => $"{each.Month.FirstDay.Year}").Concat(outcomes.GroupBy(_ => "All")))
        {
            Console.WriteLine(
                $"{some.Key}: of {some.Count()} months, the 80% band holds the energy of {some.Count(each => Holds(each.Month.Kwh, each.Kwh))} and the highest load of {some.Count(each => Holds(each.Month.MaxKw, each.MaxKw))}. "
                    + $"The energy's WAPE is {100 * some.Sum(each => Math.Abs(each.Month.Kwh.Mean - each.Kwh)) / some.Sum(each => each.Kwh):0.00}%."
            );
        }
    }
}
