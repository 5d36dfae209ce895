using System.Collections;
using System.Data.Common;
using System.Linq.Expressions;
using LoadForecast.Migrations.SqlServer;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.SqlServer.TransactSql.ScriptDom;
using Database = LoadForecast.Platform.Storage.Database;

namespace LoadForecast.Platform.Tests;

/// <summary>
/// Stands in for a SQL Server, which no build machine has. The first time that a test runs a query, the query is also translated
/// for SQL Server and parsed with ScriptDom. A query that fails either step fails the test.
/// </summary>
public sealed class SqlServerShadow(DatabaseDependencies dependencies, RelationalDatabaseDependencies relational)
    : RelationalDatabase(dependencies, relational)
{
    private static readonly Database Unconnected = new(
        new DbContextOptionsBuilder<PlatformDb>(SqlServerDatabase.At("Database=none").Options)
            .AddInterceptors(new NoConnection(), new NoCommand())
            .Options
    );

    public static Database Behind(Database real) =>
        new(new DbContextOptionsBuilder<PlatformDb>(real.Options).ReplaceService<IDatabase, SqlServerShadow>().Options);

    public static void AssertParses(string sql)
    {
        new TSql150Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out IList<ParseError> errors);
        Assert.True(errors.Count == 0, $"{string.Join(' ', errors.Select(error => error.Message))}\n{sql}");
    }

    public override Func<QueryContext, TResult> CompileQuery<TResult>(Expression query, bool async)
    {
        Func<QueryContext, TResult> real = base.CompileQuery<TResult>(query, async);
        bool isChecked = false;
        return context =>
        {
            if (!isChecked)
            {
                AssertParses(Translate<TResult>(query, async, context));
                isChecked = true;
            }

            return real(context);
        };
    }

    private static string Translate<TResult>(Expression query, bool async, QueryContext real)
    {
        using PlatformDb db = Unconnected.OpenEither(((PlatformDb)real.Context).TenantId);
        QueryContext context = db.GetService<IQueryContextFactory>().Create();
        foreach ((string name, object? value) in real.Parameters)
        {
            context.Parameters.Add(name, value);
        }

        try
        {
            // Nothing here waits for anything, so the tasks have ended when they are returned.
            TResult result = db.GetService<IDatabase>().CompileQuery<TResult>(new Roots(db).Visit(query), async)(context);
            (result as Task)?.GetAwaiter().GetResult();
            (result as IEnumerable)?.GetEnumerator().MoveNext();
            throw new InvalidOperationException($"No SQL was made for {query}.");
        }
        catch (CommandCaught command)
        {
            return command.Message;
        }
    }

    private sealed class Roots(PlatformDb db) : ExpressionVisitor
    {
        protected override Expression VisitExtension(Expression node) =>
            node is EntityQueryRootExpression root
                ? new EntityQueryRootExpression(db.Model.FindEntityType(root.EntityType.ClrType)!)
                : base.VisitExtension(node);
    }

    private sealed class CommandCaught(string sql) : Exception(sql);

    private sealed class NoConnection : DbConnectionInterceptor
    {
        public override InterceptionResult ConnectionOpening(
            DbConnection connection,
            ConnectionEventData eventData,
            InterceptionResult result
        ) => InterceptionResult.Suppress();

        public override ValueTask<InterceptionResult> ConnectionOpeningAsync(
            DbConnection connection,
            ConnectionEventData eventData,
            InterceptionResult result,
            CancellationToken cancellationToken = default
        ) => new(InterceptionResult.Suppress());
    }

    private sealed class NoCommand : DbCommandInterceptor
    {
        private const int MostParameters = 2098;

        public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result)
        {
            Assert.InRange(result.Parameters.Count, 0, MostParameters);
            throw new CommandCaught(result.CommandText);
        }
    }
}
