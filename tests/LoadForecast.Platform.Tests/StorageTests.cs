using System.IO.Compression;
using System.IO.Pipelines;
using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Platform.Tests;

public abstract class StorageTests(Provider provider) : TestPlatform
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
        await db.Database.ExecuteSqlAsync($"INSERT INTO \"__EFMigrationsHistory\" VALUES ('29990101000000_Future', '99')", Token);

        Assert.Contains("newer release", (await Assert.ThrowsAsync<InputException>(() => Database.MigrateAsync(Token))).Message);
    }

    [Fact]
    public async Task Several_may_migrate_at_once()
    {
        using var folder = new TempFolder();
        Database fresh = await TestDatabases.NewAsync(Provider, folder);

        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => fresh.MigrateAsync(Token), Token)));

        await using PlatformDb db = fresh.OpenWithoutTenant();
        Assert.Equal(db.Database.GetMigrations(), await db.Database.GetAppliedMigrationsAsync(Token));
        await db.Database.EnsureDeletedAsync(Token);
    }

    [Fact]
    public async Task Text_is_compared_and_sorted_by_its_characters_and_any_character_can_be_searched_for()
    {
        string[] ids = ["B", "Z", "a", "b", "é"];
        await using PlatformDb db = Open();
        db.RosterEntries.AddRange(
            ids.Reverse()
                .Select(id => new RosterEntry
                {
                    PortfolioId = PortfolioId,
                    JobId = default,
                    Attempt = 1,
                    MeterId = id,
                    Number = 0,
                })
        );
        await db.SaveChangesAsync(Token);
        string odd = "b\0";

        Assert.Equal(ids, await db.RosterEntries.Select(entry => entry.MeterId).Distinct().OrderBy(id => id).ToListAsync(Token));
        Assert.False(await db.RosterEntries.AnyAsync(entry => entry.MeterId == odd, Token));
    }

    [Fact]
    public async Task A_tenants_transactions_take_turns()
    {
        async Task CountUpAsync()
        {
            await using PlatformDb db = Open();
            await using var transaction = await db.LockTenantAsync(Token);
            Tenant tenant = await db.OwnTenantAsync(Token);
            await Task.Delay(20, Token);
            tenant.Quota = new() { Meters = (tenant.Quota.Meters ?? 0) + 1 };
            await db.SaveChangesAsync(Token);
            await transaction.CommitAsync(Token);
        }

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Task.Run(CountUpAsync, Token)));

        await using PlatformDb db = Open();
        Assert.Equal(5, (await db.OwnTenantAsync(Token)).Quota.Meters);
    }

    [Fact]
    public void Portals_that_each_make_a_first_cookie_key_end_up_with_the_same()
    {
        CookieKeys[] portals = [new(Database, new("synthetic")), new(Database, new("synthetic"))];
        Assert.All(portals, portal => Assert.Empty(portal.GetAllElements()));

        portals[0].StoreElement(new("first"), "");
        portals[1].StoreElement(new("second"), "");

        Assert.All(portals, portal => Assert.Equal("first", Assert.Single(portal.GetAllElements()).Name));
    }

    [Fact]
    public async Task A_portal_with_another_secret_key_is_refused_beside_others_and_starts_afresh_alone()
    {
        new CookieKeys(Database, new("one")).StoreElement(new("key"), "");

        await Get<StoredSecrets>().PrepareAsync(new("one"), isAlone: false, Token);
        await Assert.ThrowsAsync<Core.InputException>(() => Get<StoredSecrets>().PrepareAsync(new("two"), isAlone: false, Token));
        await Get<StoredSecrets>().PrepareAsync(new("two"), isAlone: true, Token);

        Assert.Empty(new CookieKeys(Database, new("two")).GetAllElements());
    }

    [Fact]
    public async Task An_export_shows_one_moment_and_holds_no_writer_up()
    {
        // Random bytes stay large in a zip, so the export cannot get far ahead of its reader.
        var content = new byte[2 * FileChunk.Size];
        new Random(1).NextBytes(content);
        await using PlatformDb db = Open();
        Guid[] files = [db.AddFile(content), db.AddFile(content)];
        await db.SaveChangesAsync(Token);
        var pipe = new Pipe();
        Task writing = Get<TenantExport>()
            .Open(Analyst with { Role = Role.TenantAdmin })
            .WriteAsync(pipe.Writer.AsStream(), Token);
        ReadResult start = await pipe.Reader.ReadAsync(Token);
        pipe.Reader.AdvanceTo(start.Buffer.Start);

        await db.FileChunks.ExecuteDeleteAsync(Token);
        await UploadAsync("later");
        using var export = new MemoryStream();
        Task reading = pipe.Reader.CopyToAsync(export, Token);
        await writing;
        await pipe.Writer.CompleteAsync();
        await reading;

        using var zip = new ZipArchive(export);
        Assert.All(files, id => Assert.Equal(content.Length, zip.GetEntry($"files/{id}")!.Length));
        Assert.Equal(0, zip.GetEntry("tables/Uploads.jsonl")!.Length);
    }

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
    public async Task A_copy_of_a_file_reads_the_same_from_any_place()
    {
        // The first chunk is noise, which stays unpacked.
        var random = new Random(2);
        byte[] content =
        [
            .. Enumerable
                .Range(0, (2 * FileChunk.Size) + 4321)
                .Select(place => (byte)random.Next(place < FileChunk.Size ? 256 : 4)),
        ];
        await Get<UploadInbox>()
            .ReceiveAsync(Analyst, PortfolioId, UploadKind.Readings, "big.csv", new MemoryStream(content), Token);
        await using PlatformDb db = Open();
        Assert.Equal(
            [false, true, true],
            await db.FileChunks.OrderBy(chunk => chunk.Position).Select(chunk => chunk.IsPacked).ToListAsync(Token)
        );

        await using StoredFileStream copy = await StoredFileStream.OpenAsync(db, (await db.Uploads.SingleAsync(Token)).Id, Token);

        var whole = new MemoryStream();
        await copy.CopyToAsync(whole, Token);
        Assert.Equal(content, whole.ToArray());
        var part = new byte[FileChunk.Size / 2];
        for (int round = 0; round < 40; round++)
        {
            int back = random.Next(content.Length);
            copy.Seek(-back, SeekOrigin.End);
            int read = await copy.ReadAsync(part, Token);
            Assert.True(content.AsSpan(content.Length - back, Math.Min(back, part.Length)).SequenceEqual(part.AsSpan(0, read)));
        }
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

    protected override Provider Provider => provider;

    public sealed class OnSqlite() : StorageTests(Provider.Sqlite);

    public sealed class OnPostgreSql() : StorageTests(Provider.PostgreSql);

    public sealed class OnSqlServer() : StorageTests(Provider.SqlServer);
}
