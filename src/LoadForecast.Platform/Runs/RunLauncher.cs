using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

/// <summary>Starts, changes and deletes runs. Each is one transaction.</summary>
public sealed class RunLauncher(
    Database database,
    RunPlanner planner,
    JobLedger ledger,
    JobSignal signal,
    AuditTrail audit,
    TimeProvider clock
)
{
    public async Task<Guid> StartAsync(Caller caller, Guid portfolioId, RunRequest request, CancellationToken cancellation) =>
        await StartAsync(caller, portfolioId, _ => request, cancellation);

    /// <param name="requestFor">Makes the request from the portfolio as it is now.</param>
    public async Task<Guid> StartAsync(
        Caller caller,
        Guid portfolioId,
        Func<RunInputs, RunRequest> requestFor,
        CancellationToken cancellation
    )
    {
        RunInputs inputs = await planner.SurveyAsync(caller, portfolioId, cancellation);
        RunRequest request = requestFor(inputs);
        RunPreview preview = inputs.Preview(request);
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.RequireStorageAsync(cancellation);
        var run = new Run
        {
            PortfolioId = portfolioId,
            Name = string.IsNullOrWhiteSpace(request.Name)
                ? await NextNameAsync(db, portfolioId, cancellation)
                : request.Name.Trim(),
            DataVersion = inputs.Data.Number,
            HolidayRegion = inputs.Portfolio.HolidayRegion,
            Meters = request.Meters == MeterSelection.All ? null : request.Meters.Save(),
            Horizon = request.Horizon,
            DelayHours = request.DelayHours,
            IssueTime = request.IssueTime,
            Channel = inputs.Data.Channel,
            TargetWeather = request.TargetWeather,
            RanksOn = request.RanksOn,
            TrainFrom = preview.Split.TrainFrom.ToDateOnly(),
            TestFrom = preview.Split.TestFrom.ToDateOnly(),
            TestTo = preview.Split.TestTo.ToDateOnly(),
            RetrainEveryDays = request.RetrainEveryDays,
            Seed = request.Seed,
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        db.Runs.Add(run);
        (await EventHours.ReadAsync(db, portfolioId, cancellation)).AddCopy(db, run.Id);
        foreach ((int position, EntryPreview planned) in preview.Entries.Index())
        {
            RunEntry entry = AddEntry(db, run, position, planned);
            if (planned.GroupingId is { } id)
            {
                db.AddFile((await db.ReadGroupingAsync(portfolioId, id, cancellation)).Grouping.Save(), entry.Id);
            }
        }

        await db.SaveChangesAsync(cancellation);
        signal.Raise();
        return run.Id;
    }

    /// <summary>Gives a run the plain baseline as an entry, if it lacks it. Only an entry has a version that can be promoted.</summary>
    public Task AddBaselineAsync(Caller caller, Guid runId, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            runId,
            async (db, run) =>
            {
                List<RunEntry> entries = await db.EntriesOf(runId).ToListAsync(cancellation);
                if (!entries.Exists(entry => entry.ReadRequest().IsBaseline))
                {
                    await db.RequireStorageAsync(cancellation);
                    AddEntry(db, run, entries.Count, await planner.BaselineOfAsync(db, run, cancellation));
                }
            },
            cancellation
        );

    public async Task<Stamp> RenameAsync(
        Caller caller,
        Guid runId,
        string name,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        Task RenameAsync(PlatformDb db, Run run)
        {
            name = Typed.Name(name, "the run", Run.LongestName);
            if (name != run.Name)
            {
                run.Stamp.MustBe(seen, $"renamed this run to {InputException.Quote(run.Name)}");
                audit.Record(db, caller.Name, AuditTopic.Settings, $"Renamed the run {run.Name} to {name}.", run.PortfolioId);
                run.Name = name;
            }

            return Task.CompletedTask;
        }

        return (await ChangeAsync(caller, runId, RenameAsync, cancellation)).Stamp;
    }

    /// <summary>Stops what is unfinished. Entries that are already scored keep their results.</summary>
    public Task CancelAsync(Caller caller, Guid runId, CancellationToken cancellation) =>
        ChangeAsync(caller, runId, (db, _) => ledger.CancelAsync(db, db.JobsOf(runId), cancellation), cancellation);

    /// <summary>Starts the failed and cancelled entries again, on the run's own data version. A first fit that was finished is kept.</summary>
    public Task RetryAsync(Caller caller, Guid runId, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            runId,
            async (db, run) =>
            {
                IQueryable<Job> open = db.Jobs.Open();
                foreach (
                    RunEntry entry in await db.EntriesOf(runId)
                        .Where(entry => entry.Report == null && !open.Any(job => job.SubjectId == entry.Id))
                        .ToListAsync(cancellation)
                )
                {
                    await db.RestartAsync(run, entry, cancellation);
                }
            },
            cancellation
        );

    /// <summary>Deletes the run with its models, forecasts and report. A job of it that is under way stops at its next heartbeat.</summary>
    public Task DeleteAsync(Caller caller, Guid runId, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            runId,
            (db, run) =>
            {
                audit.Record(db, caller.Name, AuditTopic.Deletions, $"Deleted the run {run.Name}.", run.PortfolioId);
                return db.DeleteRunAsync(run, cancellation);
            },
            cancellation
        );

    private static RunEntry AddEntry(PlatformDb db, Run run, int position, EntryPreview planned)
    {
        var entry = new RunEntry
        {
            RunId = run.Id,
            Position = position,
            Model = planned.Request.Model,
            Settings = JsonSerializer.Serialize(planned.Request.Settings),
            SavedGrouping = planned.Request.SavedGrouping,
            ExpectedTraining = planned.Cost.Training,
            ExpectedScoring = planned.Cost.Scoring,
            Pace = planned.Pace,
        };
        db.RunEntries.Add(entry);
        db.Queue(run, entry);
        return entry;
    }

    private static async Task<string> NextNameAsync(PlatformDb db, Guid portfolioId, CancellationToken cancellation)
    {
        List<string> taken = await db
            .Runs.Where(run => run.PortfolioId == portfolioId)
            .Select(run => run.Name)
            .ToListAsync(cancellation);
        return Enumerable
            .InfiniteSequence(taken.Count + 1, 1)
            .Select(number => $"Run {number}")
            .First(name => !taken.Contains(name));
    }

    private async Task<Run> ChangeAsync(
        Caller caller,
        Guid runId,
        Func<PlatformDb, Run, Task> change,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Run run = await db.GetAsync<Run>(runId, cancellation);
        await change(db, run);
        await db.CommitAsync(signal, cancellation);
        return run;
    }
}
