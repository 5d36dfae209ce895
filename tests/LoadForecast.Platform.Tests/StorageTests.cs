using CsCheck;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Platform.Tests;

public class StorageTests : TestPlatform
{
    [Fact]
    public void The_migrations_match_the_model()
    {
        using PlatformDb db = Open();

        Assert.False(db.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task A_database_from_a_newer_release_is_left_alone()
    {
        await using PlatformDb db = Open();
        await db.Database.ExecuteSqlAsync($"INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Future', '99')", Token);

        Assert.Contains("newer release", (await Assert.ThrowsAsync<InputException>(() => Database.MigrateAsync(Token))).Message);
    }

    [Fact]
    public void A_block_gives_back_exactly_what_went_in() =>
        Gen.Select(Gen.Int[0, 9_000_000], Gen.OneOf(Gen.Const(float.NaN), Gen.Float).Array[0, 200])
            .Sample(
                (first, values) =>
                {
                    var series = new Series(first, values);
                    Series back = Assert.Single(SeriesCodec.Decode(SeriesCodec.Encode(series)));
                    Assert.Equal(series.Measured(), back.Measured());
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );

    [Fact]
    public async Task A_file_of_several_chunks_comes_back_whole()
    {
        var content = new byte[(2 * FileChunk.Size) + 17];
        new Random(1).NextBytes(content);

        await Get<UploadInbox>()
            .ReceiveAsync(Analyst, PortfolioId, UploadKind.Readings, "big.csv", new MemoryStream(content), Token);

        await using PlatformDb db = Open();
        Assert.Equal(3, await db.FileChunks.CountAsync(Token));
        Assert.Equal(content, await db.ReadFileAsync((await db.Uploads.SingleAsync(Token)).Id, Token));
    }

    [Fact]
    public async Task A_file_over_the_limit_leaves_nothing_behind()
    {
        Assert.Contains(
            "larger than 3 MB",
            (await Assert.ThrowsAsync<InputException>(() => UploadAsync(new string('x', (3 << 20) + 1)))).Message
        );

        await using PlatformDb db = Open();
        Assert.Equal(
            (0, 0, 0),
            (await db.FileChunks.CountAsync(Token), await db.Uploads.CountAsync(Token), await db.Jobs.CountAsync(Token))
        );
    }

    protected override void Configure(IServiceCollection services) =>
        services.Configure<UploadSettings>(settings => settings.MaxMegabytes = 3);

    [Fact]
    public async Task No_index_is_on_the_tenant_alone_which_would_lure_queries_from_better_ones()
    {
        await using PlatformDb db = Open();

        Assert.DoesNotContain(db.Model.GetEntityTypes().SelectMany(entity => entity.GetIndexes()), index =>
            index.Properties is [{ Name: "TenantId" }]
        );
    }
}
