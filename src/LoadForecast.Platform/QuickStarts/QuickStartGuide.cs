using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.QuickStarts;

/// <summary>
/// Takes the steps that a new user would: imports the files, waits for the weather, tests the default model at gate closure,
/// and promotes it. Where a portfolio stands follows from its rows, so the user may close the page or step in at any time.
/// </summary>
public sealed class QuickStartGuide(
    Database database,
    PortfolioStore portfolios,
    ConnectionStore connections,
    ConnectionEditor editor,
    WeatherFeed weather,
    UploadReview review,
    RunLauncher launcher,
    Promotions promotions,
    AuditTrail audit,
    TimeProvider clock
)
{
    // The test is there to be read, so a large portfolio's is of a sample. The champion is fitted on all.
    private const int MostMetersTested = 500;

    private static readonly TimeSpan LongestStep = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestWaitForWeather = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Makes the portfolio, with the town's weather if there is a service. Its files are then uploaded as usual.</summary>
    public async Task<Guid> BeginAsync(
        Caller caller,
        string name,
        Town town,
        string? holidayRegion,
        TimeOnly gateClosure,
        CancellationToken cancellation
    )
    {
        Guid id = await portfolios.CreateAsync(
            caller,
            name,
            town.TimeZone,
            holidayRegion,
            isSynthetic: false,
            cancellation,
            gateClosure
        );
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        db.QuickStarts.Add(new QuickStart { PortfolioId = id, CreatedAt = Now });
        await db.SaveChangesAsync(cancellation);
        if (connections.WhyNot(ConnectionKind.Weather) is null)
        {
            await editor.AddAsync(
                caller,
                id,
                ConnectionKind.Weather,
                new ConnectionRequest("Weather", new() { Places = [town.AsPlace()] }),
                cancellation
            );
        }

        return id;
    }

    public async Task<QuickStartView> GetAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(db, portfolioId, cancellation);
    }

    /// <summary>The ids of the tenant's portfolios that are still on their way.</summary>
    public async Task<IReadOnlyList<Guid>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db
            .QuickStarts.OrderBy(start => start.CreatedAt)
            .Select(start => start.PortfolioId)
            .ToListAsync(cancellation);
    }

    public async Task AdvanceAsync(CancellationToken cancellation)
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        List<QuickStart> starts = await all.OfActiveTenants<QuickStart>().AsNoTracking().ToListAsync(cancellation);
        await starts.EachAsync(start => AdvanceAsync(start, cancellation), cancellation);
    }

    private async Task AdvanceAsync(QuickStart start, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(start.TenantId);
        IQueryable<QuickStart> row = db.QuickStarts.Where(each => each.Id == start.Id);
        QuickStartView view = await ViewAsync(db, start.PortfolioId, cancellation);
        if (view.Step == QuickStartStep.Done || Now - start.CreatedAt > Lifetime)
        {
            await row.ExecuteDeleteAsync(cancellation);
            return;
        }

        // Only one portal wins the claim. Another may have taken the step just before, so it is worked out again.
        DateTime now = Now;
        DateTime until = Now + LongestStep;
        if (
            view.Next is null
            || await row.Where(each => each.BusyUntil == null || each.BusyUntil < now)
                .ExecuteUpdateAsync(set => set.SetProperty(each => each.BusyUntil, until), cancellation) == 0
        )
        {
            return;
        }

        db.ChangeTracker.Clear();
        int version = (await db.LatestVersionAsync(start.PortfolioId, cancellation))?.Number ?? 0;
        string? problem = null;
        try
        {
            QuickStartView current = await ViewAsync(db, start.PortfolioId, cancellation);
            if (current.Next is { } next)
            {
                await next();
            }
        }
        catch (InputException refusal)
        {
            problem = refusal.Message;
            audit.Record(
                db,
                AuditEntry.Automatic,
                AuditTopic.Models,
                $"Could not go on to the first nomination. {problem}",
                start.PortfolioId
            );
        }

        await row.ExecuteUpdateAsync(
            set =>
                set.SetProperty(each => each.BusyUntil, (DateTime?)null)
                    .SetProperty(each => each.Problem, problem)
                    .SetProperty(each => each.ProblemVersion, version),
            cancellation
        );
        await db.SaveChangesAsync(cancellation);
    }

    private async Task<QuickStartView> ViewAsync(PlatformDb db, Guid id, CancellationToken cancellation)
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(id, cancellation);
        QuickStart? start = await db.QuickStarts.SingleOrDefaultAsync(each => each.PortfolioId == id, cancellation);
        Run? run = await db
            .Runs.Where(each => each.PortfolioId == id)
            .OrderByDescending(each => each.CreatedAt)
            .FirstOrDefaultAsync(cancellation);
        var view = new QuickStartView(portfolio, QuickStartStep.Reading) { RunId = run?.Id, IsGuided = start is not null };
        view = await LiveAsync(db, view, cancellation)
            ?? (run is null ? await BeforeRunAsync(db, view, cancellation) : await TestingAsync(db, view, run, cancellation));
        return
            view.Next is not null
            && start?.Problem is { } problem
            && start.ProblemVersion == (await db.LatestVersionAsync(id, cancellation))?.Number
            ? view with
            {
                Problem = problem,
                Next = null,
            }
            : view;
    }

    // Null until something has been promoted.
    private static async Task<QuickStartView?> LiveAsync(PlatformDb db, QuickStartView view, CancellationToken cancellation)
    {
        Guid id = view.Portfolio.Id;
        if (!await db.Deployments.AnyAsync(live => live.PortfolioId == id, cancellation))
        {
            return null;
        }

        return
            await db
                .NominationDrafts.Where(each => each.PortfolioId == id)
                .OrderByDescending(each => each.Day)
                .FirstOrDefaultAsync(cancellation)
                is { } draft
            ? view with
            {
                Step = QuickStartStep.Done,
                Doubts = [.. DayForecast.Load(draft.Data).Doubts.Select(doubt => doubt.Text)],
            }
            : view with
            {
                Step = await db.DaysAheadAsync(id, cancellation) is null ? QuickStartStep.Training : QuickStartStep.Forecasting,
                Problem = await db
                    .Alerts.Where(alert =>
                        alert.PortfolioId == id
                        && alert.ResolvedAt == null
                        && (alert.Kind == AlertKind.FailedTraining || alert.Kind == AlertKind.FailedScoring)
                    )
                    .Select(alert => alert.Message)
                    .FirstOrDefaultAsync(cancellation),
            };
    }

    private async Task<QuickStartView> TestingAsync(PlatformDb db, QuickStartView view, Run run, CancellationToken cancellation)
    {
        view = view with { Step = QuickStartStep.Testing };
        if (await db.JobsOf(run.Id).Open().AnyAsync(cancellation))
        {
            return view;
        }

        IQueryable<Guid> tested = db.EntriesOf(run.Id)
            .Where(entry => entry.Model == ModelCatalogue.Default && entry.Report != null)
            .Select(entry => entry.Id);
        return
            await db.ModelVersions.FirstOrDefaultAsync(version => tested.Contains(version.EntryId!.Value), cancellation)
                is { } model
            ? view with
            {
                Next = () => promotions.PromoteAsync(Caller.Automatic(run.TenantId), model.Id, cancellation),
            }
            : view with
            {
                Problem = await db.JobsOf(run.Id)
                    .Where(job => job.Error != null)
                    .Select(job => job.Error)
                    .FirstOrDefaultAsync(cancellation)
                    ?? "The test did not finish. Open it, and try it again or promote another model.",
            };
    }

    private async Task<QuickStartView> BeforeRunAsync(PlatformDb db, QuickStartView view, CancellationToken cancellation)
    {
        Guid id = view.Portfolio.Id;
        var caller = Caller.Automatic(view.Portfolio.TenantId);
        DataVersion? data = await db.LatestVersionAsync(id, cancellation);

        // The feed is read before the jobs, so that what it has just fetched is seen being imported.
        bool awaitsWeather =
            await db.Connections.SingleOrDefaultAsync(
                each => each.PortfolioId == id && each.Kind == ConnectionKind.Weather,
                cancellation
            )
                is { IsPaused: false } feed
            && feed.Failures < 2
            && !(feed.ResumeAt > Now + LongestWaitForWeather)
            && await weather.HasWorkAsync(db, feed, cancellation);
        List<UploadView> files = await db.Views(db.Uploads.Where(upload => upload.PortfolioId == id)).ToListAsync(cancellation);
        bool isReading = files.Exists(file => file.Job.IsOpen && file.Upload.ConnectionId is null);

        // A file whose reading somebody has corrected is theirs to confirm.
        if (!isReading && files.FindLast(file => file.State == UploadState.Ready && file.Upload.IsKindOpen) is { } ready)
        {
            return view with { Next = () => review.ConfirmAsync(caller, ready.Upload.Id, cancellation, ready.Upload.Stamp) };
        }

        if (
            !isReading
            && files.FindLast(file =>
                file.State is UploadState.Ready or UploadState.Open or UploadState.Failed && file.Upload.ConnectionId is null
            )
                is { } unclear
        )
        {
            return view with
            {
                UnclearUploadId = unclear.Upload.Id,
                Problem = unclear.Upload.Problem ?? unclear.Job.Error ?? $"{unclear.Upload.FileName} is ready to be imported.",
            };
        }

        if (isReading || data is not { Readings: > 0 })
        {
            return view with
            {
                Problem =
                    isReading || files.Exists(file => file.Job.IsOpen)
                        ? null
                        : "There are no meter readings yet. Upload a file that has some.",
            };
        }

        if (
            awaitsWeather
            || await PortfolioJobs.Of(db, id).Open().AnyAsync(cancellation)
            || (await db.LatestVersionAsync(id, cancellation))!.Number != data.Number
        )
        {
            return view with
            {
                Step =
                    awaitsWeather || files.Exists(file => file.Upload.ConnectionId is not null)
                        ? QuickStartStep.Weather
                        : QuickStartStep.Reading,
            };
        }

        var request = new RunRequest(Horizon.Day, [new(ModelCatalogue.Default), new(ModelCatalogue.Baseline)])
        {
            Name = "First test",
            RanksOn = ScoreLevel.Total,
            Meters = data.Meters > MostMetersTested ? new MeterSelection { Sample = MostMetersTested } : MeterSelection.All,
        };
        return view with
        {
            Step = QuickStartStep.Testing,
            Next = () => launcher.StartAsync(caller, id, inputs => new RunConditions().Apply(request, inputs), cancellation),
        };
    }
}
