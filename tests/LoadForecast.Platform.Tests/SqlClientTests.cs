using LoadForecast.Migrations.SqlServer;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tests;

/// <summary>EF and SQL Server's real client, against a <see cref="TdsServer"/>.</summary>
public class SqlClientTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_full_pool_is_an_outage_that_may_pass()
    {
        using var server = TdsServer.Giving();
        Database database = SqlServerDatabase.At($"{server.ConnectionString};Max Pool Size=1;Connect Timeout=5");
        await using PlatformDb holder = database.OpenWithoutTenant(),
            waiter = database.OpenWithoutTenant();
        await holder.Database.OpenConnectionAsync(Token);

        Exception fault = await Assert.ThrowsAnyAsync<Exception>(() => waiter.Tenants.AnyAsync(Token));

        Assert.Equal((true, true), (fault.IsOutage(), fault.MayPass()));
    }

    [Theory]
    [InlineData(1205, true, true)] // A deadlock's victim.
    [InlineData(1204, true, true)] // No memory for another lock.
    [InlineData(10928, true, true)] // Azure SQL's limit on workers.
    [InlineData(41301, true, true)] // Another transaction failed to commit.
    [InlineData(208, false, true)] // No such table.
    [InlineData(2627, false, false)] // A duplicate key.
    public async Task A_servers_error_is_told_apart_however_EF_wraps_it(int number, bool isOutage, bool mayPass)
    {
        using var server = TdsServer.Failing(number);
        await using PlatformDb db = SqlServerDatabase.At(server.ConnectionString).Open(Guid.NewGuid());
        db.AddFile([1]);

        Exception[] faults =
        [
            await Assert.ThrowsAnyAsync<Exception>(() => db.Tenants.AnyAsync(Token)),
            await Assert.ThrowsAnyAsync<Exception>(() => db.Jobs.ExecuteDeleteAsync(Token)),
            await Assert.ThrowsAnyAsync<Exception>(() => db.SaveChangesAsync(Token)),
        ];

        Assert.All(faults, fault => Assert.Equal("Synthetic fault.", fault.GetBaseException().Message));
        Assert.All(faults, fault => Assert.Equal((isOutage, mayPass), (fault.IsOutage(), fault.MayPass())));
    }

    [Fact]
    public async Task A_large_value_is_read_whole_and_not_asynchronously()
    {
        byte[][] values = [new byte[FileChunk.Size], new byte[FileChunk.Size]];
        Array.ForEach(values, new Random(1).NextBytes);
        using var server = TdsServer.Giving(values);
        server.Pause = TimeSpan.FromSeconds(2);
        await using PlatformDb db = SqlServerDatabase.At(server.ConnectionString).Open(Guid.NewGuid());
        await using IAsyncEnumerator<byte[]> rows = db
            .FileChunks.Select(chunk => chunk.Data)
            .AsAsyncEnumerable()
            .GetAsyncEnumerator(Token);

        Assert.True(await rows.MoveNextAsync());
        Assert.Equal(values[0], rows.Current);

        // The second value's end is still on its way, so an asynchronous read would return without it.
        Task<bool> second = rows.MoveNextAsync().AsTask();
        bool hasWaited = second.IsCompleted;
        Assert.True(await second);
        Assert.True(hasWaited);
        Assert.Equal(values[1], rows.Current);
    }
}
