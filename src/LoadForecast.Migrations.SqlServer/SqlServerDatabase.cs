using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Database = LoadForecast.Platform.Storage.Database;

namespace LoadForecast.Migrations.SqlServer;

/// <summary><c>dotnet ef</c> finds this class when it adds a migration.</summary>
public sealed class SqlServerDatabase : IDesignTimeDbContextFactory<PlatformDb>
{
    /// <summary>
    /// Without the first setting, every read would wait for the tenant's open transaction. EF sets it only on a database that it has made,
    /// and only if nothing else has connected by then. A tenant's export needs the second.
    /// </summary>
    public const string UseSnapshots = """
        IF EXISTS (SELECT 1 FROM sys.databases WHERE name = DB_NAME() AND is_read_committed_snapshot_on = 0)
            ALTER DATABASE CURRENT SET READ_COMMITTED_SNAPSHOT ON WITH ROLLBACK IMMEDIATE;
        IF EXISTS (SELECT 1 FROM sys.databases WHERE name = DB_NAME() AND snapshot_isolation_state = 0)
            ALTER DATABASE CURRENT SET ALLOW_SNAPSHOT_ISOLATION ON;
        """;

    public static Database At(string connectionString) =>
        new(
            new DbContextOptionsBuilder<PlatformDb>()
                .UseSqlServer(connectionString, server =>
                    server.MigrationsAssembly(typeof(SqlServerDatabase).Assembly).CommandTimeout(300)
                )
                .ReplaceService<IModelCustomizer, Customizer>()
                .ReplaceService<IRelationalCommandBuilderFactory, BinaryReads>()
                .Options
        );

    /// <summary>
    /// SQL Server trades a statement's 5,000 row locks for one on the table, which all tenants share. Forbidding that covers every
    /// statement, and the cascades of a deletion, which cannot be split into batches.
    /// </summary>
    public static string KeepRowLocks(PlatformDb db) =>
        string.Join(
            '\n',
            db.Model.GetRelationalModel()
                .Tables.Select(table =>
                    $"""
                        IF EXISTS (SELECT 1 FROM sys.tables WHERE object_id = OBJECT_ID(N'[{table.Name}]') AND lock_escalation_desc <> 'DISABLE')
                            ALTER TABLE [{table.Name}] SET (LOCK_ESCALATION = DISABLE);
                        """
                )
        );

    /// <summary>To follow the migrations. Where all is set already, it changes nothing and needs no right to.</summary>
    public static async Task SetLockingAsync(PlatformDb db, CancellationToken cancellation)
    {
        await db.Database.ExecuteSqlRawAsync(UseSnapshots, cancellation);
        await db.Database.ExecuteSqlRawAsync(KeepRowLocks(db), cancellation);
    }

    public PlatformDb CreateDbContext(string[] args) => At("Database=loadforecast").OpenWithoutTenant();

    private sealed class Customizer(ModelCustomizerDependencies dependencies) : RelationalModelCustomizer(dependencies)
    {
        public override void Customize(ModelBuilder modelBuilder, DbContext context)
        {
            base.Customize(modelBuilder, context);
            modelBuilder.CollateText("Latin1_General_100_BIN2");

            // Foreign keys are checked in this index. Apart from the row, it stays free while a transaction has the tenant locked.
            modelBuilder.Entity<Tenant>().HasKey(tenant => tenant.Id).IsClustered(false);
        }
    }
}
