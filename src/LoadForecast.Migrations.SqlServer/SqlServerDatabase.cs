using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace LoadForecast.Migrations.SqlServer;

/// <summary><c>dotnet ef</c> finds this class when it adds a migration.</summary>
public sealed class SqlServerDatabase : IDesignTimeDbContextFactory<PlatformDb>
{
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
