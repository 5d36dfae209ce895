using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Infrastructure;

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
                .Options
        );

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
