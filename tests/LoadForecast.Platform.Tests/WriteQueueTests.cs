using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tests;

public class WriteQueueTests : TestPlatform
{
    private const int Writers = 60;

    protected override Provider Provider => Provider.Sqlite;

    // Threads that sleep on the lock are what kept the web server from sending its answers.
    [Theory]
    [InlineData("upload")]
    [InlineData("save")]
    [InlineData("update")]
    [InlineData("transaction")]
    public async Task Of_the_writers_that_wait_for_the_lock_only_one_holds_a_thread(string write)
    {
        await using PlatformDb holder = Open();
        await using var transaction = await holder.LockTenantAsync(Token);

        // Each of these ends when its call hands the thread back.
        Task<Task>[] calls =
        [
            .. Enumerable
                .Range(0, Writers)
                .Select(_ =>
                    Task.Factory.StartNew(() => WriteAsync(write), Token, TaskCreationOptions.None, TaskScheduler.Default)
                ),
        ];
        await UntilAsync(() => Task.FromResult(calls.Count(call => call.IsCompleted) >= Writers - 1));
        Assert.DoesNotContain(calls, call => call.Unwrap().IsCompleted);

        await transaction.CommitAsync(Token);
        await Task.WhenAll(calls.Select(call => call.Unwrap()));
        Assert.Equal(write == "upload" ? Writers : 0, await holder.Jobs.Select(job => job.Stage).Distinct().CountAsync(Token));
    }

    private async Task WriteAsync(string write)
    {
        await using PlatformDb db = Open();
        await (
            write switch
            {
                "upload" => UploadAsync("meter_id,timestamp,kwh", UploadKind.Readings),
                "save" => Get<AuditTrail>().RecordAsync(Analyst, AuditTopic.Exports, "Downloaded a file."),
                "update" => db.Portfolios.ExecuteUpdateAsync(set => set.SetProperty(each => each.IsChannelChosen, true), Token),
                _ => db.LockTenantAsync(Token),
            }
        );
    }
}
