using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Core.Backtests;
using LoadForecast.Core.Modelling;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Runs;

public sealed record EntryRequest(string Model, IReadOnlyDictionary<string, string>? Settings = null);

/// <summary>Dates that are left out are chosen as on the command line.</summary>
public sealed record RunRequest(Horizon Horizon, IReadOnlyList<EntryRequest> Entries)
{
    public string? Name { get; init; }

    public double DelayHours { get; init; }

    public LocalDate? TrainFrom { get; init; }

    public LocalDate? TestFrom { get; init; }

    public LocalDate? TestTo { get; init; }

    public int Seed { get; init; }
}

public sealed class RunLauncher(
    Database database,
    ModelCatalogue catalogue,
    JobLedger ledger,
    JobSignal signal,
    TimeProvider clock
)
{
    public const int MostEntries = 20;

    /// <summary>Checks the request, and saves the run with its jobs in one transaction.</summary>
    public async Task<Guid> StartAsync(Caller caller, Guid portfolioId, RunRequest request, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Portfolio portfolio = await db.GetAsync<Portfolio>(portfolioId, cancellation);
        if (await db.LatestVersionAsync(portfolioId, cancellation) is not { FirstDay: { } first, LastDay: { } last } data)
        {
            throw new InputException("This portfolio has no readings yet. Upload some first.");
        }

        Check(request);
        var split = Split.Choose(
            LocalDate.FromDateOnly(first),
            LocalDate.FromDateOnly(last),
            request.TrainFrom,
            request.TestFrom,
            request.TestTo
        );
        var run = new Run
        {
            PortfolioId = portfolioId,
            Name = string.IsNullOrWhiteSpace(request.Name)
                ? $"Run {await db.Runs.CountAsync(other => other.PortfolioId == portfolioId, cancellation) + 1}"
                : request.Name.Trim(),
            DataVersion = data.Number,
            HolidayRegion = portfolio.HolidayRegion,
            Horizon = request.Horizon,
            DelayHours = new ForecastTask(request.Horizon, request.DelayHours).DelayHours,
            TrainFrom = split.TrainFrom.ToDateOnly(),
            TestFrom = split.TestFrom.ToDateOnly(),
            TestTo = split.TestTo.ToDateOnly(),
            Seed = request.Seed,
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        db.Runs.Add(run);
        foreach ((int position, EntryRequest asked) in request.Entries.Index())
        {
            var entry = new RunEntry
            {
                RunId = run.Id,
                Position = position,
                Model = asked.Model,
                Settings = JsonSerializer.Serialize(asked.Settings ?? new Dictionary<string, string>()),
            };
            db.RunEntries.Add(entry);

            // How many shards there are to fit is known only after grouping, so that job adds them.
            db.Jobs.AddRange(new[] { JobKind.Group, JobKind.Join, JobKind.Score }.Select(kind => entry.NewJob(run, kind)));
        }

        await db.SaveChangesAsync(cancellation);
        signal.Raise();
        return run.Id;
    }

    /// <summary>Stops what is unfinished. Entries that are already scored keep their results.</summary>
    public async Task CancelAsync(Caller caller, Guid runId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Run>(runId, cancellation);
        await ledger.CancelAsync(
            db.Jobs.Where(job => db.RunEntries.Any(entry => entry.Id == job.SubjectId && entry.RunId == runId)),
            cancellation
        );
    }

    private void Check(RunRequest request)
    {
        if (request.Entries.Count is 0 or > MostEntries)
        {
            throw new InputException($"Choose from 1 to {MostEntries} models to compare.");
        }

        if (request.Name?.Trim().Length > Run.LongestName)
        {
            throw new InputException($"The run's name is too long. Keep it to {Run.LongestName} characters.");
        }

        foreach (EntryRequest entry in request.Entries)
        {
            catalogue.Entry(entry.Model, request.Horizon, entry.Settings);
        }
    }
}
