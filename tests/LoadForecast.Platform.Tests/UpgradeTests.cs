using System.IO.Compression;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Upgrades;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace LoadForecast.Platform.Tests;

/// <summary>Upgrades that are cut short. The release's own database is opened by the application's tests.</summary>
public class UpgradeTests : TestPlatform
{
    private const int Meters = 230;

    private static readonly int March = UtcMonth.Of(2024, 3).FirstStep(new TimeGrid(60));

    // The trigger that stops the upgrade is in its dialect.
    protected override Provider Provider => Provider.Sqlite;

    [Fact]
    public async Task A_migration_that_was_killed_leaves_no_lock_for_the_next_start_to_wait_for()
    {
        using var folder = new TempFolder();
        Database old = SqliteDatabase.At(folder.PathOf("old.db"));
        await using PlatformDb db = old.OpenWithoutTenant();
        await db.GetService<IMigrator>().MigrateAsync(db.Database.GetMigrations().First(), Token);
        await db.Database.ExecuteSqlRawAsync("INSERT INTO __EFMigrationsLock VALUES (1, '2024-03-01')", Token);
        await File.WriteAllTextAsync(folder.PathOf("old.db-migrating"), "", Token);

        await old.MigrateAsync(Token);

        Assert.Empty(await db.Database.GetPendingMigrationsAsync(Token));
    }

    [Fact]
    public async Task Readings_go_on_from_where_their_upgrade_stopped_and_every_version_keeps_what_it_had()
    {
        // Each import rewrote the month whole. The third corrected a day, and was undone. The last one failed.
        float[] Days(params float[] kwh) => [.. kwh.SelectMany(day => Enumerable.Repeat(day, 24))];
        float[][] versions = [Days(1, 2), Days(1, 2, 3), Days(9, 2, 3), Days(1, 2, 3), Days(1, 2, 3, 4)];
        await using PlatformDb db = Open();
        foreach ((int at, float[] kwh) in versions.Index())
        {
            Guid? job = at == 3 ? null : Guid.NewGuid();
            db.DataVersions.Add(
                new DataVersion
                {
                    PortfolioId = PortfolioId,
                    Number = at + 1,
                    JobId = job,
                    Attempt = 1,
                    UndoneBy = at == 2 ? 4 : null,
                    IntervalMinutes = 60,
                    Meters = Meters,
                    FirstDay = new DateOnly(2024, 3, 1),
                    LastDay = new DateOnly(2024, 3, kwh.Length / 24),
                }
            );
            db.ReadingBlocks.AddRange(job is null ? [] : Blocks(job.Value, kwh));
        }

        db.ReadingBlocks.AddRange(Blocks(Guid.NewGuid(), Days(7)));
        await db.SaveChangesAsync(Token);
        await db.Database.ExecuteSqlRawAsync(
            "CREATE TRIGGER Stop AFTER INSERT ON Segments WHEN NEW.Bundle = 1 BEGIN SELECT RAISE(ABORT, 'killed'); END",
            Token
        );
        await Assert.ThrowsAsync<DbUpdateException>(() => Database.MigrateAsync(Token));
        Assert.Equal(Roster.MetersInBundle, await db.RosterEntries.CountAsync(Token));
        await db.Database.ExecuteSqlRawAsync("DROP TRIGGER Stop", Token);

        await Database.MigrateAsync(Token);

        foreach ((int at, float[] kwh) in versions.Index())
        {
            List<StoredMeter> meters = await db.ReadMetersAsync(PortfolioId, at + 1, Token).ToListAsync(Token);
            Assert.Equal(Enumerable.Range(0, Meters).Select(IdOf), meters.Select(meter => meter.Meter.Id));
            Assert.All(meters.Index(), meter =>
            {
                Assert.Equal(March, meter.Item.Meter.Load.First);
                Assert.Equal(kwh.Select(value => value + meter.Index), meter.Item.Meter.Load.Values.ToArray());
            });
        }

        // Only the days that each import changed are kept: two, then one each.
        Assert.Empty(await db.ReadingBlocks.ToListAsync(Token));
        Assert.Equal(
            Meters * 5 * 24 * 60,
            (await db.Segments.ToListAsync(Token))
                .SelectMany(segment => Layer.Decode(segment.Data))
                .Sum(layer => layer.EndMinute - layer.FirstMinute)
        );
    }

    private static string IdOf(int meter) => $"meter-{meter:000}";

    // One register without marks, with its values' bits a byte plane at a time.
    private static byte[] Encode(float[] kwh) =>
        new StoredFormat("block of readings", "LFRB", 1).Write(stored =>
        {
            using var writer = new BinaryWriter(new BrotliStream(stored.BaseStream, CompressionLevel.Fastest, leaveOpen: true));
            writer.Write(1);
            writer.Write("");
            writer.Write(March);
            writer.Write(byte.MaxValue);
            writer.WriteArray([
                .. Enumerable.Range(0, 4).SelectMany(plane => kwh.Select(value => BitConverter.GetBytes(value)[plane])),
            ]);
            writer.Write(0);
        });

    private IEnumerable<ReadingBlock> Blocks(Guid job, float[] kwh) =>
        Enumerable
            .Range(0, Meters)
            .Select(meter => new ReadingBlock
            {
                PortfolioId = PortfolioId,
                JobId = job,
                Attempt = 1,
                MeterId = IdOf(meter),
                Channel = Channel.Import,
                Month = 202403,
                Data = Encode([.. kwh.Select(value => value + meter)]),
            });
}
