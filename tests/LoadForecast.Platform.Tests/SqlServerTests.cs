using System.Text.RegularExpressions;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Migrations.SqlServer;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Xunit.Sdk;

namespace LoadForecast.Platform.Tests;

/// <summary>What can be checked without a SQL Server. <see cref="SqlServerShadow"/> covers the queries.</summary>
public sealed class SqlServerTests : IDisposable
{
    private readonly PlatformDb _db = new SqlServerDatabase().CreateDbContext([]);

    private IEnumerable<ITable> Tables => _db.GetService<IDesignTimeModel>().Model.GetRelationalModel().Tables;

    [Fact]
    public void The_migrations_match_the_model_and_their_script_parses()
    {
        string script = _db.GetService<IMigrator>().GenerateScript();

        Assert.False(_db.Database.HasPendingModelChanges());
        Assert.Contains("CREATE TABLE [Jobs]", script);
        SqlServerShadow.AssertParses(script);
        SqlServerShadow.AssertParses(SqlServerDatabase.UseSnapshots);
        Assert.Throws<TrueException>(() => SqlServerShadow.AssertParses("SELECT [Id] FROM [Jobs] LIMIT 1"));
    }

    [Fact]
    public async Task A_start_forbids_each_table_to_be_locked_whole()
    {
        using var server = TdsServer.Giving();
        await using PlatformDb db = SqlServerDatabase.At(server.ConnectionString).OpenWithoutTenant();

        await SqlServerDatabase.SetLockingAsync(db, TestContext.Current.CancellationToken);

        Assert.All(server.Batches, SqlServerShadow.AssertParses);
        Assert.All(Tables, table =>
            Assert.Contains($"ALTER TABLE [{table.Name}] SET (LOCK_ESCALATION = DISABLE)", string.Concat(server.Batches))
        );
    }

    [Theory]
    [InlineData("docs/operations.md", "`(BACKUP DATABASE.*?)`", "WITH INIT")]
    [InlineData("docs/operations.md", "`(RESTORE DATABASE.*?)`", "WITH REPLACE")]
    [InlineData("docs/operations.md", "`(ALTER DATABASE loadforecast SET RECOVERY.*?)`", "SIMPLE")]
    [InlineData("docker-compose.yml", @"sqlcmd .* -Q\s+""(.*)""", "DATABASEPROPERTYEX('loadforecast', 'Collation')")]
    public void What_an_operator_is_given_to_run_parses(string file, string pattern, string needed)
    {
        string sql = Regex.Match(File.ReadAllText(Path.Combine(Processes.Repository, file)), pattern).Groups[1].Value;

        Assert.Contains(needed, sql);
        SqlServerShadow.AssertParses(sql);
    }

    [Fact]
    public async Task A_server_that_does_not_answer_is_an_outage()
    {
        await using PlatformDb db = SqlServerDatabase
            .At($"Server=127.0.0.1,{RunningServer.FreePort()};User Id=none;Password=none;Connect Timeout=1")
            .OpenWithoutTenant();

        Exception fault = await Assert.ThrowsAnyAsync<Exception>(() =>
            db.Tenants.AnyAsync(TestContext.Current.CancellationToken)
        );

        Assert.True(fault.IsOutage() && fault.MayPass(), $"{fault}");
    }

    [Fact]
    public async Task A_query_that_only_SQLite_can_run_fails_a_test()
    {
        await using PlatformDb db = SqlServerShadow.Behind(SqliteDatabase.At(":memory:")).OpenWithoutTenant();

        Exception fault = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            db.Tenants.AnyAsync(tenant => EF.Functions.Glob(tenant.Name, "a*"), TestContext.Current.CancellationToken)
        );

        Assert.Contains("could not be translated", fault.Message);
    }

    [Fact]
    public void No_key_or_index_can_be_longer_than_is_allowed()
    {
        static int Bytes(IEnumerable<IColumn> columns) =>
            columns.Sum(column =>
                column.StoreType.EndsWith("(max)", StringComparison.Ordinal) ? 1 << 20 : 2 * column.StoreTypeMapping.Size ?? 16
            );

        Assert.All(Tables, table => Assert.InRange(Bytes(table.PrimaryKey!.Columns), 1, 900));
        Assert.All(Tables.SelectMany(table => table.Indexes), index => Assert.InRange(Bytes(index.Columns), 1, 1700));
    }

    [Fact]
    public void A_deletion_cascades_to_each_table_by_one_path()
    {
        static IEnumerable<string> Reached(ITable from) =>
            from
                .ReferencingForeignKeyConstraints.Where(key =>
                    key.OnDeleteAction is ReferentialAction.Cascade or ReferentialAction.SetNull
                )
                .SelectMany(key => Reached(key.Table))
                .Append(from.Name);

        Assert.Contains("ForecastBlocks", Reached(Tables.Single(table => table.Name == "Portfolios")));
        Assert.All(Tables, table => Assert.Distinct(Reached(table)));
    }

    public void Dispose() => _db.Dispose();
}
