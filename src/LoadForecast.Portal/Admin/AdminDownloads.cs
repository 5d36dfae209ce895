using System.Globalization;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Admin;

internal static class AdminDownloads
{
    public static void MapAdminDownloads(this IEndpointRouteBuilder routes)
    {
        routes.MapGet(
            "/audit.csv",
            (string? search, string? topic, string? from, string? to, HttpContext context, AuditLog log) =>
                Answers.FileAsync(context, (caller, _) => Task.FromResult(log.Export(caller, QueryOf(search, topic, from, to))))
        );
        routes.MapGet("/export.zip", (HttpContext context, TenantExport export) =>
            Answers.FileAsync(context, (caller, _) => Task.FromResult(export.Open(caller)))
        );
    }

    /// <summary>From the page's address, where what cannot be read is ignored.</summary>
    public static AuditQuery QueryOf(string? search, string? topic, string? from, string? to) =>
        new(
            search ?? "",
            Enum.TryParse(topic, ignoreCase: true, out AuditTopic known) && Enum.IsDefined(known) ? known : null,
            DayOf(from),
            DayOf(to)
        );

    private static DateOnly? DayOf(string? text) =>
        DateOnly.TryParse(text, CultureInfo.InvariantCulture, out DateOnly day) ? day : null;
}
