using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Platform.Tests;

public class JobLedgerTests : TestPlatform
{
    private readonly SettableClock _clock = new();

    private JobLedger Ledger => Get<JobLedger>();

    [Fact]
    public async Task A_job_is_due_once_those_before_it_have_ended()
    {
        (Guid first, Guid second) = (await UploadAsync("1"), await UploadAsync("2"));
        Assert.Equal([first], await DueAsync());

        await Ledger.FailAsync((await ClaimAsync(first))!, "A bad file.");

        Assert.Equal([second], await DueAsync());
    }

    [Fact]
    public async Task A_lost_message_is_sent_again_and_a_duplicate_does_nothing()
    {
        Guid job = await UploadAsync("1");
        Assert.Equal([job], await DueAsync());
        Assert.Empty(await DueAsync());

        _clock.Now += JobLedger.ResendAfter + TimeSpan.FromSeconds(1);

        Assert.Equal([job], await DueAsync());
        Assert.Single(await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => ClaimAsync(job)))), attempt =>
            attempt is not null
        );
    }

    [Fact]
    public async Task A_message_that_names_another_tenant_claims_nothing() =>
        Assert.Null(await Ledger.ClaimAsync(new JobMessage(Rival.TenantToRead(), await UploadAsync("1")), Token));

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

    protected override void Configure(IServiceCollection services) => services.AddSingleton<TimeProvider>(_clock);

    private async Task<IEnumerable<Guid>> DueAsync() => (await Ledger.TakeDueAsync(Token)).Select(job => job.Id);

    private Task<Job?> ClaimAsync(Guid job) => Ledger.ClaimAsync(new JobMessage(Analyst.TenantToRead(), job), Token);

    private Task FallSilentAsync()
    {
        _clock.Now += JobLedger.LongestSilence + TimeSpan.FromSeconds(1);
        return Ledger.RecoverSilentAsync(Token);
    }

    private sealed class SettableClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch.AddYears(55);

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
