using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class KeyApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/keys", CreateAsync).WithSummary("Create a key. It is shown only in this answer");
        api.MapGet("/keys", async (int? page, Call call, KeyRing keys) =>
                Page.Of((await keys.ListAsync(call.Caller, call.Token)).Select(Of), page)
            )
            .WithSummary("List the keys");
        api.MapDelete("/keys/{id:guid}", (Guid id, Call call, KeyRing keys) => call.DoAsync(keys.RevokeAsync, id))
            .WithSummary("Revoke a key");
    }

    private static async Task<Created<CreatedKey>> CreateAsync(NewKey asked, Call call, KeyRing keys)
    {
        (ApiKey row, string key) = await keys.CreateAsync(call.Caller, asked.Name, asked.Role, asked.Days, call.Token);
        return TypedResults.Created((string?)null, new CreatedKey(row.Id, key, row.ExpiresAt));
    }

    private static Key Of(ApiKey key) =>
        new(key.Id, key.Name, key.Role, key.Ending, key.CreatedBy, key.CreatedAt, key.ExpiresAt, key.RevokedAt, key.LastUsedAt);

    internal sealed record NewKey(string Name, Role Role, int? Days = null);

    internal sealed record CreatedKey(Guid Id, string ApiKey, DateTime? ExpiresAt);

    internal sealed record Key(
        Guid Id,
        string Name,
        Role Role,
        string Ending,
        string CreatedBy,
        DateTime CreatedAt,
        DateTime? ExpiresAt,
        DateTime? RevokedAt,
        DateTime? LastUsedAt
    );
}
