using System.Security.Claims;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>One browser's sign-in. Its cookie, any copy of that, and its open tabs count only while this row exists.</summary>
public sealed class Session
{
    public const string ClaimType = "session";

    public Guid Id { get; init; } = Guid.NewGuid();

    public required Guid UserId { get; init; }

    public required DateTime ExpiresAt { get; init; }

    public static Guid? IdOf(ClaimsPrincipal? principal) =>
        Guid.TryParse(principal?.FindFirstValue(ClaimType), out Guid id) ? id : null;
}

public sealed class Sessions(Database database, TimeProvider clock)
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(30);

    /// <summary>A browser that is signed in as this user keeps its session, and so its other tabs. Any other that it has ends.</summary>
    public async Task<Guid> BeginAsync(Guid userId, ClaimsPrincipal present)
    {
        Guid? presentId = Session.IdOf(present);
        DateTime now = clock.GetUtcNow().UtcDateTime;
        await using PlatformDb db = database.OpenWithoutTenant();
        await db
            .Sessions.Where(old => old.ExpiresAt <= now || (old.Id == presentId && old.UserId != userId))
            .ExecuteDeleteAsync();
        Session session = await db.Sessions.SingleOrDefaultAsync(each => each.Id == presentId)
            ?? db.Add(new Session { UserId = userId, ExpiresAt = now + Longest }).Entity;
        await db.SaveChangesAsync();
        return session.Id;
    }

    public async Task EndAsync(ClaimsPrincipal principal)
    {
        Guid? id = Session.IdOf(principal);
        await using PlatformDb db = database.OpenWithoutTenant();
        await db.Sessions.Where(session => session.Id == id).ExecuteDeleteAsync();
    }
}
