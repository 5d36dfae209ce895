using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <param name="Keys">How many working API keys they have made, themselves or with another key.</param>
public sealed record Member(
    Guid Id,
    string Email,
    Role Role,
    bool IsDisabled,
    bool HasTwoFactor,
    DateTime? LastSignInAt,
    int Keys
)
{
    public Stamp Stamp() => StampOf(Role, IsDisabled);

    internal static Stamp StampOf(Role role, bool isDisabled) => Storage.Stamp.Of(new { role, isDisabled });
}

/// <summary>What is null stays as it is.</summary>
/// <param name="KeepsKeys">Otherwise, the keys of a user who is disabled or stops being an admin are revoked.</param>
public sealed record UserChange(Role? Role = null, bool? IsDisabled = null, bool KeepsKeys = false);

/// <summary>A tenant's users as its admins manage them, and likewise the platform's own. Each change signs its user out.</summary>
public sealed class Staff(Database database, AuditTrail audit, TimeProvider clock)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task<IReadOnlyList<Member>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        List<ApiKey> keys = await db.ApiKeys.ToListAsync(cancellation);
        List<User> users = await db.OwnUsers().OrderBy(user => user.NormalizedEmail).ToListAsync(cancellation);
        return users.ConvertAll(user => new Member(
            user.Id,
            user.Email!,
            user.Role,
            user.IsDisabled,
            user.TwoFactorEnabled,
            user.LastSignInAt,
            ApiKey.MadeBy(user.UserName!, keys).Count(key => key.IsValidAt(Now))
        ));
    }

    public async Task ChangeAsync(Caller caller, Guid id, UserChange change, Stamp? seen, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        await using var transaction = await db.LockTenantAsync(cancellation);
        User user = await db.GetOwnUserAsync(id, cancellation);
        Member
            .StampOf(user.Role, user.IsDisabled)
            .MustBe(
                seen,
                $"changed {user.Email}, who is now {user.Role.InLowerCase()} and {(user.IsDisabled ? "disabled" : "enabled")}"
            );
        bool wasAdmin = IsAdmin(user);
        if (change.Role is { } given && Checked(given, db.TenantId) != user.Role)
        {
            SignOutAndRecord(
                db,
                caller,
                user,
                $"Changed the role of {user.Email} from {user.Role.InLowerCase()} to {given.InLowerCase()}."
            );
            user.Role = given;
        }

        if (change.IsDisabled is { } disables && disables != user.IsDisabled)
        {
            if (!disables)
            {
                await db.RequireSeatAsync(Now, cancellation);
            }

            SignOutAndRecord(db, caller, user, $"{(disables ? "Disabled" : "Enabled")} {user.Email}.");
            user.IsDisabled = disables;
        }

        bool stepsDown = wasAdmin && !IsAdmin(user);
        if (stepsDown && !(await db.OwnUsers().ToListAsync(cancellation)).Exists(IsAdmin))
        {
            throw new InputException($"{user.Email} is the last admin. Make someone else an admin first.");
        }

        if (stepsDown || change.IsDisabled == true)
        {
            await CloseWaysInAsync(db, caller, user, change.KeepsKeys, cancellation);
        }

        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }

    /// <summary>For a user who has lost both their authenticator and their recovery codes.</summary>
    public async Task ResetTwoFactorAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        audit.Record(
            db,
            caller.Name,
            AuditTopic.Users,
            await ForgetTwoFactorAsync(db, await db.GetOwnUserAsync(id, cancellation), cancellation)
        );
        await db.SaveChangesAsync(cancellation);
    }

    /// <summary>Those without it are signed out, and set it up as they sign in again.</summary>
    public async Task RequireTwoFactorAsync(Caller caller, bool isRequired, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManage());
        (await db.OwnTenantAsync(cancellation)).RequiresTwoFactor = isRequired;
        audit.Record(db, caller.Name, AuditTopic.Users, $"Made two-factor sign-in {(isRequired ? "required" : "optional")}.");
        await db.SaveChangesAsync(cancellation);
    }

    internal static Role Checked(Role role, Guid? tenantId)
    {
        Role[] open = RoleNames.OpenTo(tenantId);
        if (open.Contains(role))
        {
            return role;
        }

        string choices = string.Join(" or ", open.Select(RoleNames.InLowerCase));
        throw new InputException($"That role cannot be given here. Choose {choices}.");
    }

    /// <summary>Returns what the audit log is to say.</summary>
    internal static async Task<string> ForgetTwoFactorAsync(PlatformDb db, User user, CancellationToken cancellation)
    {
        await db.RemoveSecondFactorAsync(user, cancellation);
        user.TwoFactorEnabled = false;
        SignOut(user);
        return $"Reset the two-factor sign-in of {user.Email}.";
    }

    private static bool IsAdmin(User user) => user is { IsDisabled: false, Role: Role.TenantAdmin or Role.PlatformAdmin };

    // Identity saves a user whole, so the second stamp keeps a sign-in at the same moment from writing the old role back.
    private static void SignOut(User user) => (user.SecurityStamp, user.ConcurrencyStamp) = (Secret.New(), Secret.New());

    // They may have kept any key or link that was shown to them.
    private async Task CloseWaysInAsync(PlatformDb db, Caller caller, User user, bool keepsKeys, CancellationToken cancellation)
    {
        List<ApiKey> keys = ApiKey.MadeBy(user.UserName!, await db.ApiKeys.ToListAsync(cancellation));
        foreach (ApiKey key in keys.Where(key => key.IsValidAt(Now)))
        {
            key.RevokedAt = keepsKeys ? null : Now;
            audit.Record(
                db,
                caller.Name,
                AuditTopic.Keys,
                $"{(keepsKeys ? "Kept" : "Revoked")} {key.Actor}, which {user.Email} made."
            );
        }

        string[] makers = [user.UserName!, .. keys.Where(_ => !keepsKeys).Select(key => key.Actor)];
        await db
            .AccountLinks.Where(link => link.TenantId == db.TenantId && makers.Contains(link.CreatedBy))
            .ExecuteDeleteAsync(cancellation);
    }

    private void SignOutAndRecord(PlatformDb db, Caller caller, User user, string text)
    {
        SignOut(user);
        audit.Record(db, caller.Name, AuditTopic.Users, text);
    }
}
