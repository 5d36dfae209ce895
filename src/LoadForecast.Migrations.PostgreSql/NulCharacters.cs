using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace LoadForecast.Migrations.PostgreSql;

/// <summary>PostgreSQL refuses text with U+0000 in it, which a user's file or search may hold. It becomes U+FFFD, in rows and queries alike.</summary>
internal sealed class NulCharacters : DbCommandInterceptor
{
    public static NulCharacters Replaced { get; } = new();

    public override InterceptionResult<DbDataReader> ReaderExecuting(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result
    ) => Mend(command, result);

    public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result,
        CancellationToken cancellationToken = default
    ) => new(Mend(command, result));

    public override ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default
    ) => new(Mend(command, result));

    private static T Mend<T>(DbCommand command, T result)
    {
        foreach (DbParameter parameter in command.Parameters)
        {
            if (parameter.Value is string text)
            {
                parameter.Value = Mend(text);
            }
            else if (parameter.Value is IEnumerable<string> texts)
            {
                parameter.Value = texts.Select(Mend).ToArray();
            }
        }

        return result;
    }

    private static string Mend(string text) => text.Replace('\0', '\uFFFD');
}
