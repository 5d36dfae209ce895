using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Admin;

internal static class AdminWords
{
    public static string Day(DateTime? utc) => utc is { } time ? Texts.Day(DateOnly.FromDateTime(time)) : "Never";

    public static string Time(DateTime utc) => Texts.LocalTime(utc, "UTC");

    public static IEnumerable<(string, string)> RolesOpenTo(Caller admin) =>
        RoleNames.OpenTo(admin.TenantId).Select(role => ($"{role}", role.InWords()));

    public static string Rights(Role role) =>
        role switch
        {
            Role.Viewer => "Reads everything but this area, and changes nothing.",
            Role.AccountManager => "Reads, and runs demand-response programmes.",
            Role.Analyst => "Reads, uploads, trains, promotes and forecasts.",
            Role.TenantAdmin => "Does all that the others do, and manages users, keys and data.",
            _ => "Manages tenants, and sees no meter data.",
        };

    public static string InWords(AuditTopic topic) => topic == AuditTopic.SignIns ? "Sign-ins" : $"{topic}";

    /// <summary>Each thing that a quota limits, with what is used of it.</summary>
    public static (string Name, double Used, int? Most)[] Gauges(TenantView view) =>
        [
            ("Meters", view.Usage.Meters, view.Tenant.Quota.Meters),
            ("Storage, MB", Math.Ceiling((double)view.Usage.Bytes / Usage.BytesInMegabyte), view.Tenant.Quota.Megabytes),
            ("Users", view.Usage.Users, view.Tenant.Quota.Users),
            ("Jobs at once", view.Usage.Jobs, view.Tenant.Quota.Jobs),
        ];
}
