using System.Diagnostics;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Benchmarks.DemandResponse;

/// <summary>Times a programme from its creation until its ranking and selection are stored, and then a page of its queue.</summary>
internal static class RankingBenchmark
{
    private static readonly Caller Manager = Installation.Analyst with { Role = Role.AccountManager };

    public static async Task<bool> RunAsync(Installation site, SyntheticYear year)
    {
        await SyntheticBook.StoreAsync(site, year, days: 365);
        var programmes = site.Get<ProgrammeStore>();
        var rules = new ProgrammeRules(new ClockWindow(5 * 60, 8 * 60)) { TargetKw = 0.2 * year.Meters };

        TimeSpan busy = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        Guid id = await programmes.CreateAsync(Manager, site.PortfolioId, "Benchmark", new ProgrammeTerms(rules), default);
        ProgrammeView view;
        while ((view = await programmes.GetAsync(Manager, id, default)).OpenJob is not null)
        {
            await Task.Delay(100);
        }

        (TimeSpan total, busy) = (clock.Elapsed, Environment.CpuUsage.TotalTime - busy);
        Console.WriteLine(
            $"{view.Ranking?.Meters:N0} meters in {total.TotalSeconds:0.0} s, or {busy.TotalSeconds:0.0} s of a processor. {view.Selection?.InWords()}"
        );
        foreach (Job job in view.Jobs)
        {
            Console.WriteLine($"{job.Kind}: {job.State} in {(job.FinishedAt - job.StartedAt)?.TotalSeconds:0.0} s. {job.Error}");
        }

        foreach (CandidateOrder order in new[] { CandidateOrder.FirmShed, CandidateOrder.Consistency })
        {
            clock.Restart();
            await site.Get<CandidateLookup>().ListAsync(Manager, id, new QueueQuery(Order: order), page: 2, default);
            Console.WriteLine($"A page of the queue by {order}: {clock.ElapsedMilliseconds} ms.");
        }

        return view.Selection is not null && total < TimeSpan.FromSeconds(60);
    }
}
