using System.Data.Common;
using Bunit;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using LoadForecast.Portal.Uploads;
using Microsoft.AspNetCore.Components;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace LoadForecast.Portal.Tests;

/// <summary>There is no worker here. The tests change the rows, as one in another process would.</summary>
public class JobWatcherTests : RunPagesTest
{
    private readonly HandClock _clock = new();
    private readonly Looks _looks = new();

    private JobWatcher Watcher =>
        field ??= new JobWatcher(
            new Database(new DbContextOptionsBuilder<PlatformDb>(Database.Options).AddInterceptors(_looks).Options),
            _clock,
            NullLogger<JobWatcher>.Instance
        );

    [Fact]
    public async Task Ten_tabs_share_one_read_of_the_jobs_for_each_tick()
    {
        Job job = await AddJobAsync();
        await using BunitContext context = WatchedContext();
        Tab[] tabs = [.. Enumerable.Range(0, 10).Select(_ => OpenTab(context, job.ChainId))];

        for (int tick = 1; tick <= 3; tick++)
        {
            await AdvanceAsync(tick / 10.0);
            await TickAsync();
            await LoadedAsync(1 + tick, tabs);
        }

        Assert.Equal((3, 1), (_looks.Count, _clock.Timers(JobWatcher.Interval)));
    }

    [Fact]
    public async Task Idle_jobs_and_the_jobs_of_others_cause_no_reload()
    {
        (Job idle, Job busy) = (await AddJobAsync(), await AddJobAsync());
        await using BunitContext context = WatchedContext();
        (Tab waiting, Tab following) = (OpenTab(context, idle.ChainId), OpenTab(context, busy.ChainId));
        await TickAsync();
        await LoadedAsync(2, waiting, following);

        await TickAsync();
        await TickAsync();
        await AdvanceAsync(0.5, busy);
        await TickAsync();
        await LoadedAsync(3, following);
        await TickAsync();

        Assert.Equal((2, 3), await context.Renderer.Dispatcher.InvokeAsync(() => (waiting.Loads, following.Loads)));
    }

    [Fact]
    public async Task A_closed_tab_hears_no_more_and_the_last_one_ends_the_reading()
    {
        Job job = await AddJobAsync();
        await using BunitContext first = WatchedContext(),
            second = WatchedContext();
        (Tab closed, Tab open) = (OpenTab(first, job.ChainId), OpenTab(second, job.ChainId));

        await first.DisposeComponentsAsync();
        await TickAsync();
        await LoadedAsync(2, open);
        await second.DisposeComponentsAsync();

        Assert.Equal((1, 0, 0), (closed.Loads, _clock.Timers(JobWatcher.Interval), _clock.Timers(LivePage.LongestPause)));
    }

    [Fact]
    public async Task A_tenant_hears_nothing_of_anothers_jobs()
    {
        await AddJobAsync();
        List<JobNews> heard = [];
        using IDisposable subscription = Watcher.Subscribe(Rival, heard.Add);

        await TickAsync();
        await TickAsync();

        Assert.Empty(heard);
    }

    [Fact]
    public async Task A_job_that_comes_and_goes_between_two_ticks_is_news_and_so_is_an_audited_step()
    {
        await using BunitContext context = WatchedContext();
        Tab tab = OpenTab(context, PortfolioId);
        await TickAsync();
        await using PlatformDb db = Open();

        await AddJobAsync(PortfolioId, JobState.Succeeded);
        await TickAsync();
        await LoadedAsync(2, tab);

        Get<AuditTrail>().Record(db, Analyst.Name, AuditTopic.Models, "Went back to version 1.", PortfolioId);
        await db.SaveChangesAsync(Token);
        await TickAsync();
        await LoadedAsync(3, tab);
    }

    [Fact]
    public async Task Tabs_reload_when_the_database_goes_and_when_it_is_back_and_once_a_minute()
    {
        await using BunitContext context = WatchedContext();
        Tab tab = OpenTab(context, Guid.NewGuid());

        _looks.Fail = true;
        await TickAsync();
        await LoadedAsync(2, tab);
        await TickAsync();
        _looks.Fail = false;
        await TickAsync();
        await LoadedAsync(3, tab);

        _clock.Fire(LivePage.LongestPause);
        await LoadedAsync(4, tab);
    }

    [Fact]
    public async Task An_uploads_page_shows_the_progress_that_a_worker_saves()
    {
        Guid job = await UploadAsync("meter_id,timestamp,kwh\na,2024-01-17T00:00Z,1\na,2024-01-17T01:00Z,2");
        Guid upload = (await Get<JobStore>().GetAsync(Analyst, job, Token)).Job.SubjectId;
        await using BunitContext context = WatchedContext();
        var page = await OpenAsync<UploadPage>(context, Analyst, upload);
        Assert.Contains("waiting for a worker", page.Find(".working").TextContent);

        await AdvanceAsync(0.4);
        await TickAsync();

        await page.WaitForAssertionAsync(() => Assert.Contains("40", page.Find(".working").TextContent), Patience);
    }

    protected override void Configure(IServiceCollection services) { }

    private static Task LoadedAsync(int times, params Tab[] tabs) =>
        UntilAsync(() => Task.FromResult(tabs.All(tab => tab.Loads == times)));

    private BunitContext WatchedContext()
    {
        BunitContext context = NewContext();
        context.Services.AddSingleton(Watcher).AddSingleton<TimeProvider>(_clock);
        return context;
    }

    private Tab OpenTab(BunitContext context, Guid followed) =>
        context.Render<Tab>(parameters => parameters.AddCascadingValue(Analyst).Add(tab => tab.Followed, followed)).Instance;

    // Returns once the watcher has read the rows, so that later changes belong to the next tick.
    private Task TickAsync()
    {
        int before = _looks.Ended;
        _clock.Fire(JobWatcher.Interval);
        return UntilAsync(() => Task.FromResult(_looks.Ended > before));
    }

    private async Task<Job> AddJobAsync(Guid? chain = null, JobState state = JobState.Queued)
    {
        await using PlatformDb db = Open();
        var job = new Job
        {
            Kind = JobKind.Prune,
            SubjectId = Guid.NewGuid(),
            ChainId = chain ?? Guid.NewGuid(),
            Stage = 0,
            CreatedAt = DateTime.UtcNow,
            State = state,
            FinishedAt = state == JobState.Queued ? null : DateTime.UtcNow,
        };
        db.Add(job);
        await db.SaveChangesAsync(Token);
        return job;
    }

    private async Task AdvanceAsync(double progress, Job? only = null)
    {
        await using PlatformDb db = Open();
        await (only is null ? db.Jobs : db.Jobs.Where(job => job.Id == only.Id)).ExecuteUpdateAsync(
            set => set.SetProperty(job => job.State, JobState.Running).SetProperty(job => job.Progress, progress),
            Token
        );
    }

    private sealed class Tab : LivePage
    {
        [Parameter]
        public Guid Followed { get; set; }

        public int Loads { get; private set; }

        protected override bool IsLive => true;

        protected override bool Follows(JobNews news) => news.Touches(Followed);

        protected override Task LoadAsync(CancellationToken cancellation)
        {
            Loads++;
            return Task.CompletedTask;
        }
    }

    // A look reads the jobs, and then the audit log.
    private sealed class Looks : DbCommandInterceptor
    {
        public int Count { get; private set; }

        public int Ended { get; private set; }

        public bool Fail { get; set; }

        public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
            DbCommand command,
            CommandEventData eventData,
            InterceptionResult<DbDataReader> result,
            CancellationToken cancellationToken = default
        )
        {
            if (Fail)
            {
                Ended++;
                throw new TimeoutException();
            }

            Count += IsOfJobs(command) ? 1 : 0;
            return ValueTask.FromResult(result);
        }

        public override InterceptionResult DataReaderDisposing(
            DbCommand command,
            DataReaderDisposingEventData eventData,
            InterceptionResult result
        )
        {
            Ended += IsOfJobs(command) ? 0 : 1;
            return result;
        }

        private static bool IsOfJobs(DbCommand command) =>
            command.CommandText.Contains(nameof(PlatformDb.Jobs), StringComparison.Ordinal);
    }
}
