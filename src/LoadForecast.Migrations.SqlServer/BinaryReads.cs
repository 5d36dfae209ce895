using Microsoft.EntityFrameworkCore.Storage;

namespace LoadForecast.Migrations.SqlServer;

/// <summary>
/// Reads rows with a binary column synchronously. Asynchronously, SqlClient 6 parses a value again from its start with each packet
/// that arrives (https://github.com/dotnet/SqlClient/issues/593). The wait for a query's first answer still holds no thread.
/// </summary>
internal sealed class BinaryReads(RelationalCommandBuilderDependencies dependencies)
    : RelationalCommandBuilderFactory(dependencies)
{
    public override IRelationalCommandBuilder Create() => new Builder(Dependencies);

    private sealed class Builder(RelationalCommandBuilderDependencies dependencies) : RelationalCommandBuilder(dependencies)
    {
        public override IRelationalCommand Build() => new Command(Dependencies, base.Build());
    }

    private sealed class Command(RelationalCommandBuilderDependencies dependencies, IRelationalCommand plain)
        : RelationalCommand(dependencies, plain.CommandText, plain.LogCommandText, plain.Parameters)
    {
        protected override RelationalDataReader CreateRelationalDataReader() => new Reader();
    }

    private sealed class Reader : RelationalDataReader
    {
        public override Task<bool> ReadAsync(CancellationToken cancellationToken = default)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return Enumerable.Range(0, DbDataReader.FieldCount).Any(column => DbDataReader.GetFieldType(column) == typeof(byte[]))
                ? Task.FromResult(Read())
                : base.ReadAsync(cancellationToken);
        }
    }
}
