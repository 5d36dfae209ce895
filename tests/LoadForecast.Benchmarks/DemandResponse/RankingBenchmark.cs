using System.Diagnostics;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Benchmarks.DemandResponse;

/// <summary>Times a programme from its creation until its ranking and selection are stored, and then a page of its queue.</summary>
internal static class RankingBenchmark
{
    private static readonly Caller Manager = Installation.Analyst with { Role = Role.AccountManager };
    private static readonly TimeGrid Grid = new(30);
    private static readonly int First = Grid.StepAt(Instant.FromUtc(2023, 1, 1, 0, 0));

    public static async Task<bool> RunAsync(Installation site, SyntheticYear year)
    {
        await StoreAsync(site, year);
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

    // The blocks are those that an import leaves, without the minutes that it takes to write and read a file of this size.
    private static async Task StoreAsync(Installation site, SyntheticYear year)
    {
        await using PlatformDb db = site.Open();
        var version = new DataVersion
        {
            PortfolioId = site.PortfolioId,
            Number = 1,
            JobId = Guid.NewGuid(),
            IntervalMinutes = Grid.Minutes,
            Meters = year.Meters,
            FirstDay = new DateOnly(2023, 1, 1),
            LastDay = new DateOnly(2023, 12, 31),
        };
        WeatherRecord[] weather =
        [
            .. Enumerable
                .Range(0, SyntheticYear.Steps)
                .Select(step => new WeatherRecord(
                    Grid.StartOf(First + step),
                    12 - (10 * MathF.Cos(MathF.Tau * step / SyntheticYear.Steps))
                )),
        ];
        db.AddRange(
            version,
            new ContextBlock
            {
                VersionId = version.Id,
                Kind = UploadKind.Weather,
                Data = WeatherCodec.Encode(weather),
            }
        );
        int[][] months =
        [
            .. Enumerable
                .Range(0, SyntheticYear.Steps)
                .GroupBy(step => Grid.StartOf(First + step).InUtc().Month)
                .Select(steps => steps.ToArray()),
        ];
        foreach (int[] meters in Enumerable.Range(0, year.Meters).Chunk(200))
        {
            db.AddRange(
                meters
                    .AsParallel()
                    .AsOrdered()
                    .SelectMany(meter => months.Select((steps, month) => Block(version, year, meter, month, steps)))
                    .ToArray()
            );
            await db.SaveChangesAsync();
            db.ChangeTracker.Clear();
        }
    }

    private static ReadingBlock Block(DataVersion version, SyntheticYear year, int meter, int month, int[] steps) =>
        new()
        {
            PortfolioId = version.PortfolioId,
            JobId = version.JobId!.Value,
            Attempt = version.Attempt,
            MeterId = SyntheticYear.Id(meter),
            Channel = Channel.Import,
            Month = 202301 + month,
            Data = ReadingCodec.Encode([
                Register.Of(Channel.Import, "", First + steps[0], [.. steps.Select(step => (float)year.Kwh(meter, step))], []),
            ]),
        };
}
