using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using LoadForecast.App.Tests.Api;
using LoadForecast.Migrations.PostgreSql;
using LoadForecast.Platform.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql;
using NpgsqlTypes;

namespace LoadForecast.App.Tests.Releases;

/// <summary>A release's SQLite database, as that release would have stored it on PostgreSQL.</summary>
internal sealed class PostgreSqlCopy(string connectionString)
{
    private readonly Database _database = PostgreSqlDatabase.At(connectionString, Processes.Patience);

    public string Settings =>
        JsonSerializer.Serialize(new { Database = new { Provider = "PostgreSql", ConnectionString = connectionString } });

    /// <summary>Migrates as far as the source has been migrated, and copies its rows.</summary>
    public async Task FillFromAsync(Server source)
    {
        // Each database's migrations have the same names, after a time of their own.
        string last = (await source.QueryAsync("SELECT max(MigrationId) FROM __EFMigrationsHistory")).Single();
        await using PlatformDb db = _database.OpenWithoutTenant();
        await db.GetService<IMigrator>().MigrateAsync(last.Split('_', 2)[1]);

        await using var from = new SqliteConnection($"Data Source={source.Home.PathOf("loadforecast.db")};Pooling=false");
        await using var to = new NpgsqlConnection($"{connectionString};Pooling=false;Timezone=UTC");
        await Task.WhenAll(from.OpenAsync(), to.OpenAsync());

        // This turns the foreign keys off, so that the tables may come in any order.
        await ExecuteAsync(to, "SET session_replication_role = replica; SET synchronous_commit = off");
        foreach (
            string table in await source.QueryAsync("SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '[A-Z]*'")
        )
        {
            await CopyAsync(table, from, to);
        }

        // Numbered rows must go on after those that were copied.
        await ExecuteAsync(
            to,
            """
            DO $$ DECLARE c record; BEGIN
                FOR c IN SELECT table_name t, column_name n FROM information_schema.columns WHERE is_identity = 'YES' LOOP
                    EXECUTE format('SELECT setval(%L, max(%I)) FROM %I', pg_get_serial_sequence(quote_ident(c.t), c.n), c.n, c.t);
                END LOOP;
            END $$
            """
        );
    }

    public async Task<bool> HasClearedErasuresAsync()
    {
        await using PlatformDb db = _database.OpenWithoutTenant();
        return await db.Erasures.IgnoreQueryFilters().AllAsync(erasure => erasure.FilesClearedAt != null);
    }

    private static async Task CopyAsync(string table, SqliteConnection from, NpgsqlConnection to)
    {
        await using var lists = new NpgsqlCommand(
            $"SELECT array(SELECT column_name::text FROM information_schema.columns WHERE table_name = '{table}' AND data_type = 'ARRAY')",
            to
        );
        var arrays = (string[])(await lists.ExecuteScalarAsync())!;

        await using var select = new SqliteCommand($"SELECT * FROM \"{table}\"", from);
        await using SqliteDataReader rows = await select.ExecuteReaderAsync();
        int[] columns = [.. Enumerable.Range(0, rows.FieldCount)];
        string names = string.Join(", ", columns.Select(column => $"\"{rows.GetName(column)}\"")),
            places = string.Join(", ", columns.Select(column => $"${column + 1}"));
        while (await rows.ReadAsync())
        {
            await ExecuteAsync(
                to,
                $"INSERT INTO \"{table}\" ({names}) VALUES ({places})",
                [
                    .. columns.Select(column =>
                        ParameterOf(arrays.Contains(rows.GetName(column)) ? ArrayOf(rows[column]) : rows[column])
                    ),
                ]
            );
        }
    }

    // SQLite keeps a list as JSON.
    private static object ArrayOf(object value) =>
        value is string json
            ? $"{{{string.Join(',', JsonNode.Parse(json)!.AsArray().Select(item => Quoted($"{item}")))}}}"
            : value;

    private static string Quoted(string text) => $"\"{text.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    // The server reads text of an unknown type as the column's own type.
    private static NpgsqlParameter ParameterOf(object value) =>
        value is byte[] or DBNull
            ? new() { Value = value }
            : new() { Value = Convert.ToString(value, CultureInfo.InvariantCulture), NpgsqlDbType = NpgsqlDbType.Unknown };

    private static async Task ExecuteAsync(NpgsqlConnection connection, string sql, params NpgsqlParameter[] parameters)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(parameters);
        await command.ExecuteNonQueryAsync();
    }
}
