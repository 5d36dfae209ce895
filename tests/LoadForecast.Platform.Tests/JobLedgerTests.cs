using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Operations;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Platform.Tests;

public abstract class JobLedgerTests(Provider provider) : TestPlatform
{
    private readonly SettableClock _clock = new();

    private JobLedger Ledger => Get<JobLedger>();

    [Fact]
    public async Task A_job_is_due_once_those_before_it_have_ended()
    {
        (Guid first, Guid second) = (await UploadAsync("1"), await UploadAsync("2"));
        Assert.Equal([first], await DueAsync());

        await Ledger.FailAsync((await ClaimAsync(first))!, JobFailure.Input, "A bad file.");

        Assert.Equal([second], await DueAsync());
    }

    [Fact]
    public async Task A_lost_message_is_sent_again_and_a_duplicate_does_nothing()
    {
        await JoinAsync();
        Guid job = await UploadAsync("1");
        Assert.Equal([job], await DueAsync());
        Assert.Empty(await DueAsync());

        _clock.Now += JobOutbox.ResendWhenIdle + TimeSpan.FromSeconds(1);

        Assert.Equal([job], await DueAsync());
        Assert.Single(await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => ClaimAsync(job)))), attempt =>
            attempt is not null
        );
    }

    [Fact]
    public async Task A_message_that_names_another_tenant_claims_nothing() =>
        Assert.Null(await Ledger.ClaimAsync(new JobMessage(Rival.TenantToRead(), await UploadAsync("1")), default, Token));

    [Fact]
    public async Task A_row_that_a_frozen_process_has_locked_holds_up_no_other_job()
    {
        Assert.SkipWhen(Provider == Provider.Sqlite, "SQLite has one lock for all rows.");
        Guid[] jobs = [await AddAsync(), await AddAsync(), await AddAsync(), await AddAsync()];
        await Task.WhenAll(ClaimAsync(jobs[0]), ClaimAsync(jobs[1]));
        await using PlatformDb frozen = Open();
        await using var transaction = await frozen.LockTenantAsync(Token);
        await frozen
            .Jobs.Where(job => job.Id == jobs[0] || job.Id == jobs[2])
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.Progress, 1), Token);

        await FallSilentAsync();
        await JoinAsync(slots: 4);

        Assert.Equal([jobs[1], jobs[3]], (await DueAsync()).Intersect(jobs).OrderBy(job => Array.IndexOf(jobs, job)));

        async Task<Guid> AddAsync()
        {
            await using PlatformDb db = Open();
            var job = new Job
            {
                Kind = JobKind.Fit,
                SubjectId = Guid.NewGuid(),
                ChainId = Guid.NewGuid(),
                Stage = 0,
                CreatedAt = DateTime.UtcNow,
            };
            db.Jobs.Add(job);
            await db.SaveChangesAsync(Token);
            return job.Id;
        }
    }

    [Fact]
    public async Task A_superseded_attempt_cannot_write()
    {
        Guid job = await UploadAsync("");
        Job frozen = (await ClaimAsync(job))!;
        await FallSilentAsync();
        Job fresh = (await ClaimAsync(job))!;

        Assert.False(await Ledger.HeartbeatAsync(frozen, 0.5));
        Assert.False(await Ledger.SucceedAsync(frozen, db => Task.FromResult(db.AddFile([1]))));
        Assert.True(await Ledger.SucceedAsync(fresh, db => Task.FromResult(db.AddFile([2]))));

        await using PlatformDb db = Open();
        Assert.Equal([2], (await db.FileChunks.SingleAsync(Token)).Data);
    }

    [Fact]
    public async Task A_result_that_cannot_be_saved_does_not_end_the_job()
    {
        Job attempt = (await ClaimAsync(await UploadAsync("1")))!;

        await Assert.ThrowsAsync<IOException>(() => Ledger.SucceedAsync(attempt, _ => throw new IOException()));

        Assert.True(await Ledger.HeartbeatAsync(attempt, 0.5));
    }

    [Fact]
    public async Task A_job_that_keeps_killing_its_worker_fails_with_a_message()
    {
        Guid id = await UploadAsync("1");
        for (int loss = 0; loss < JobLedger.MostLosses; loss++)
        {
            Assert.NotNull(await ClaimAsync(id));
            await FallSilentAsync();
        }

        await using PlatformDb db = Open();
        Job job = await db.GetAsync<Job>(id, Token);
        Assert.Equal(JobState.Failed, job.State);
        Assert.Contains("stopped 3 times", job.Error);
    }

    [Fact]
    public async Task A_job_that_is_put_off_waits_twice_as_long_each_time()
    {
        Guid job = await UploadAsync("1");
        foreach (int seconds in new[] { 5, 10, 20 })
        {
            await Ledger.PutOffAsync((await ClaimAsync(job))!);
            _clock.Now += TimeSpan.FromSeconds(seconds - 1);
            Assert.Empty(await DueAsync());
            _clock.Now += TimeSpan.FromSeconds(1);
            Assert.Equal([job], await DueAsync());
        }
    }

    [Fact]
    public async Task A_large_run_has_one_round_of_messages_ahead_of_another_tenants_job()
    {
        await JoinAsync(slots: 2);
        await JoinAsync(slots: 1);
        Guid[] large = await AddShardsAsync(Analyst, 100);
        Assert.Equal(large[..3], await DueAsync());

        Guid[] small = await AddShardsAsync(Rival, 1);
        Assert.Equal(small, await DueAsync());

        await ClaimAsync(large[0]);
        Assert.Equal([large[3]], await DueAsync());
    }

    [Fact]
    public async Task Dispatchers_that_look_at_once_send_each_job_once()
    {
        await JoinAsync(slots: 8);
        Guid[] shards = await AddShardsAsync(Analyst, 8);

        IEnumerable<Guid>[] sent = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(DueAsync)));

        Assert.Equal(shards.Order(), sent.SelectMany(ids => ids).Order());
    }

    [Fact]
    public async Task Networks_go_to_a_GPU_while_one_is_alive()
    {
        async Task<IEnumerable<(Guid, string?)>> RoutesAsync() =>
            (await Get<JobOutbox>().TakeDueAsync(Token)).Select(job => (job.Id, job.Queue));

        await JoinAsync(device: "cuda:0");
        (Guid network, Guid trees) = (
            (await AddShardsAsync(Analyst, 1, isNeural: true))[0],
            (await AddShardsAsync(Analyst, 1))[0]
        );
        Assert.Equal([(network, JobQueues.GpuTraining), (trees, JobQueues.Training)], await RoutesAsync());
        await Ledger.SucceedAsync((await ClaimAsync(trees))!, _ => Task.CompletedTask);

        await FallSilentAsync();

        Assert.Equal([(network, JobQueues.Training)], await RoutesAsync());
    }

    [Fact]
    public async Task A_platform_admin_sees_workers_queues_and_failures_and_can_retry()
    {
        var admin = new Caller(null, "root@platform.example", Role.PlatformAdmin);
        (OperationsBoard board, JobRetries retries) = (Get<OperationsBoard>(), Get<JobRetries>());
        await JoinAsync(slots: 2);
        Guid[] shards = await AddShardsAsync(Analyst, 5);
        await DueAsync();
        await ClaimAsync(shards[0]);
        await Ledger.FailAsync((await ClaimAsync(await UploadAsync("1")))!, JobFailure.Input, "Meter 17 is wrong.");
        _clock.Now += TimeSpan.FromSeconds(1);
        Guid lost = await UploadAsync("2");
        await Ledger.FailAsync((await ClaimAsync(lost))!, JobFailure.Fault, "");

        OperationsView view = await board.ViewAsync(admin, JobWatcher.Interval, Token);
        Assert.True(Assert.Single(view.Workers).IsAlive);
        Assert.Contains(new QueueDepth(JobQueues.Training, Slots: 2, Running: 1, Ready: 4, Held: 0), view.Queues);
        Assert.Equal(lost, Assert.Single(view.Failed).Id);
        await Assert.ThrowsAsync<ForbiddenException>(() => board.ViewAsync(Rival, JobWatcher.Interval, Token));
        await Assert.ThrowsAsync<ForbiddenException>(() => retries.RetryAsync(Rival, lost, Token));

        await retries.RetryAsync(admin, lost, Token);
        Assert.Contains(lost, await DueAsync());

        // Other tabs share the reading until it is too old.
        Assert.Same(view, await board.ViewAsync(admin, JobWatcher.Interval, Token));
        _clock.Now += JobWatcher.Interval;
        Assert.Empty((await board.ViewAsync(admin, JobWatcher.Interval, Token)).Failed);

        await Ledger.FailAsync((await ClaimAsync(lost))!, JobFailure.Fault, "");
        _clock.Now += TimeSpan.FromSeconds(1);
        await UploadAsync("3");
        Assert.Contains(
            "overtaken",
            (await Assert.ThrowsAsync<InputException>(() => retries.RetryAsync(admin, lost, Token))).Message
        );
    }

    [Fact]
    public async Task A_job_goes_on_once_all_its_parts_have_succeeded_and_only_a_round_of_them_is_sent()
    {
        await JoinAsync(slots: 2);
        (Guid lead, Guid[] parts) = await SplitAsync(5);
        Assert.Equal(parts[..2], await DueAsync());
        Assert.Empty(await DueAsync());

        foreach (Guid part in parts)
        {
            Assert.DoesNotContain(lead, await DueAsync());
            await Ledger.SucceedAsync((await ClaimAsync(part))!, _ => Task.CompletedTask);
        }

        Assert.Equal([lead], await DueAsync());
        Assert.Equal(1, (await ClaimAsync(lead))!.Pass);
    }

    [Fact]
    public async Task A_job_that_awaits_its_parts_is_not_taken_for_lost_but_a_silent_part_is()
    {
        (_, Guid[] parts) = await SplitAsync(1);
        Job frozen = (await ClaimAsync(parts[0]))!;

        await FallSilentAsync();

        Assert.Equal(parts, await DueAsync());
        Assert.False(await Ledger.StageAsync(frozen, db => Task.FromResult(db.AddFile([1]))));
    }

    [Fact]
    public async Task A_part_that_fails_fails_its_job_and_stops_the_others()
    {
        (Guid lead, Guid[] parts) = await SplitAsync(3);
        (Job one, Job other) = ((await ClaimAsync(parts[0]))!, (await ClaimAsync(parts[1]))!);

        await Ledger.FailAsync(one, JobFailure.Input, "Meter 17 is wrong.");

        await using PlatformDb db = Open();
        Job job = await db.WithStaged<Job>().SingleAsync(Token);
        Assert.Equal((lead, JobState.Failed, "Meter 17 is wrong."), (job.Id, job.State, job.Error));
        Assert.False(await Ledger.HeartbeatAsync(other, 0.5));
    }

    [Fact]
    public async Task The_parts_of_a_cancelled_job_cannot_write_and_are_swept_away_with_their_notes()
    {
        (Guid lead, Guid[] parts) = await SplitAsync(3);
        Job part = (await ClaimAsync(parts[0]))!;
        Assert.True(await Ledger.StageAsync(part, staged => staged.PutNoteAsync(lead, "sums", [1])));
        await using PlatformDb db = Open();

        await db.Jobs.ExecuteUpdateAsync(set => set.SetProperty(job => job.State, JobState.Cancelled), Token);

        Assert.False(await Ledger.StageAsync(part, staged => staged.PutNoteAsync(lead, "more", [2])));
        await Ledger.SweepAsync(Token);
        Assert.Equal((1, 0), (await db.WithStaged<Job>().CountAsync(Token), await db.JobNotes.CountAsync(Token)));
    }

    [Fact]
    public async Task Parts_count_against_the_quota_and_the_job_that_awaits_them_does_not()
    {
        await JoinAsync(slots: 4);
        await using PlatformDb db = Open();
        (await db.OwnTenantAsync(Token)).Quota = new() { Jobs = 1 };
        await db.SaveChangesAsync(Token);

        (_, Guid[] parts) = await SplitAsync(3);

        Assert.Equal([parts[0]], await DueAsync());
        Assert.NotNull(await ClaimAsync(parts[0]));
        Assert.Null(await ClaimAsync(parts[1]));
    }

    protected override void Configure(IServiceCollection services) => services.AddSingleton<TimeProvider>(_clock);

    private async Task<IEnumerable<Guid>> DueAsync() => (await Get<JobOutbox>().TakeDueAsync(Token)).Select(job => job.Id);

    private Task<Job?> ClaimAsync(Guid job) => Ledger.ClaimAsync(new JobMessage(Analyst.TenantToRead(), job), default, Token);

    private Task JoinAsync(int slots = 1, string device = "cpu") =>
        Get<WorkerRoll>()
            .BeatAsync(
                new WorkerNode
                {
                    Name = "test",
                    Device = device,
                    TrainingSlots = slots,
                    StartedAt = DateTime.UtcNow,
                },
                Token
            );

    private async Task<Guid[]> AddShardsAsync(Caller owner, int count, bool isNeural = false)
    {
        (Guid entry, DateTime now) = (Guid.NewGuid(), (_clock.Now += TimeSpan.FromMilliseconds(1)).UtcDateTime);
        Job[] shards =
        [
            .. Enumerable
                .Range(0, count)
                .Select(shard => new Job
                {
                    Kind = JobKind.Fit,
                    SubjectId = entry,
                    ChainId = entry,
                    Stage = 1,
                    Shard = shard,
                    IsNeural = isNeural,
                    CreatedAt = now,
                }),
        ];
        await using PlatformDb db = Database.Open(owner.TenantToRead());
        db.Jobs.AddRange(shards);
        await db.SaveChangesAsync(Token);
        return [.. shards.Select(shard => shard.Id)];
    }

    private async Task<(Guid Lead, Guid[] Parts)> SplitAsync(int parts)
    {
        Job lead = (await ClaimAsync((await AddShardsAsync(Analyst, 1))[0]))!;
        await Ledger.SplitAsync(lead, pass: 1, passes: 1, Enumerable.Range(0, parts).Select(number => new Part(number)));
        await using PlatformDb db = Open();
        return (
            lead.Id,
            await db.WithStaged<Job>()
                .Where(job => job.LeadId == lead.Id)
                .OrderBy(job => job.Shard)
                .Select(job => job.Id)
                .ToArrayAsync(Token)
        );
    }

    private Task FallSilentAsync()
    {
        _clock.Now += new JobSettings().LongestSilence() + TimeSpan.FromSeconds(1);
        return Ledger.RecoverSilentAsync(Token);
    }

    private sealed class SettableClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch.AddYears(55);

        public override DateTimeOffset GetUtcNow() => Now;
    }

    protected override Provider Provider => provider;

    public sealed class OnSqlite() : JobLedgerTests(Provider.Sqlite);

    public sealed class OnPostgreSql() : JobLedgerTests(Provider.PostgreSql);

    public sealed class OnSqlServer() : JobLedgerTests(Provider.SqlServer);
}
