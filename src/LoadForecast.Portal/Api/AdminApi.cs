using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Accounts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class AdminApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/users", async (int? page, Call call, Staff staff) =>
                Page.Of(await staff.ListAsync(call.Caller, call.Token), page)
            )
            .WithSummary("List the users");
        api.MapGet("/users/{id:guid}", GetUserAsync).WithSummary("Get a user");
        api.MapPatch("/users/{id:guid}", (Guid id, UserChange asked, Call call, Staff staff) =>
                call.DoAsync((caller, user, token) => staff.ChangeAsync(caller, user, asked, call.Seen, token), id)
            )
            .WithSummary(
                "Change a user's role, or disable or enable them. Disabling them, or ending their time as an admin, revokes their keys unless keepsKeys is true"
            );
        api.MapPost("/invitations", InviteAsync).WithSummary("Invite a user. The link is in this answer unless it was mailed");
        api.MapGet("/invitations", async (int? page, Call call, Invitations invitations) =>
                Page.Of(
                    (await invitations.ListAsync(call.Caller, call.Token)).Select(link => new Invitation(
                        link.Id,
                        link.Email,
                        link.Role,
                        link.ExpiresAt
                    )),
                    page
                )
            )
            .WithSummary("List the open invitations");
        api.MapDelete("/invitations/{id:guid}", (Guid id, Call call, Invitations invitations) =>
                call.DoAsync(invitations.WithdrawAsync, id)
            )
            .WithSummary("Withdraw an invitation");
        api.MapGet("/audit", SearchAsync).WithSummary("Search the audit log, newest first");
        api.MapGet("/tenant", async (Call call, TenantDirectory tenants) =>
                Of(await tenants.OwnUsageAsync(call.Caller, call.Token))
            )
            .WithSummary("The key's own tenant, with its quota and usage");
        api.MapGet("/tenant/export", (Call call, TenantExport export) => call.Send(export.Open(call.Caller)))
            .WithSummary("All the tenant's data, as a zip file");
        api.MapPost("/portfolios/{id:guid}/erasures", async (Guid id, NewErasure asked, Call call, MeterEraser eraser) =>
                TypedResults.Created((string?)null, Of(await eraser.EraseAsync(call.Caller, id, asked.MeterId, call.Token)))
            )
            .WithSummary("Erase a meter, and learn what still holds traces of it");
        api.MapGet("/erasures", async (int? page, Call call, MeterEraser eraser) =>
                Page.Of(await eraser.ListAsync(call.Caller, Page.Number(page), call.Token), Of)
            )
            .WithSummary("List the erased meters");
    }

    private static async Task<Member> GetUserAsync(Guid id, Call call, Staff staff)
    {
        Member member = (await staff.ListAsync(call.Caller, call.Token)).SingleOrDefault(each => each.Id == id)
            ?? throw new NotFoundException("user");
        call.Tag(member.Stamp());
        return member;
    }

    private static async Task<Created<SentInvitation>> InviteAsync(NewInvitation asked, Call call, Invitations invitations)
    {
        SentLink link = await invitations.InviteAsync(call.Caller, asked.Email, asked.Role, call.Token);
        return TypedResults.Created(
            (string?)null,
            new SentInvitation(
                link.Id,
                link.ExpiresAt,
                link.Path is null ? null : call.Request.HttpContext.PublicUrlOf(link.Path)
            )
        );
    }

    private static async Task<Page<AuditLine>> SearchAsync(
        string? search,
        string? topic,
        DateOnly? from,
        DateOnly? to,
        int? page,
        Call call,
        AuditLog log
    ) =>
        Page.Of(
            await log.SearchAsync(
                call.Caller,
                new AuditQuery(search ?? "", Typed.Choice<AuditTopic>(topic, "topic"), from, to),
                Page.Number(page),
                call.Token
            ),
            line => line
        );

    private static OwnTenant Of(TenantView view) =>
        new(view.Tenant.Id, view.Tenant.Name, view.Tenant.RequiresTwoFactor, view.Tenant.Quota, view.Usage);

    private static ErasedMeter Of(ErasureView view) =>
        new(
            view.Erasure.PortfolioId,
            view.Erasure.MeterId,
            view.Erasure.At,
            view.Erasure.By,
            [.. view.Uploads.Select(upload => upload.Id)],
            view.OtherUploads,
            [.. view.Models.Select(model => model.Id)],
            view.Erasure.FilesClearedAt
        );

    internal sealed record NewInvitation(string Email, Role Role);

    internal sealed record SentInvitation(Guid Id, DateTime ExpiresAt, string? Link);

    internal sealed record Invitation(Guid Id, string Email, Role Role, DateTime ExpiresAt);

    internal sealed record OwnTenant(Guid Id, string Name, bool RequiresTwoFactor, Quota Quota, Usage Usage);

    internal sealed record NewErasure(string MeterId);

    internal sealed record ErasedMeter(
        Guid PortfolioId,
        string MeterId,
        DateTime At,
        string By,
        Guid[] UploadIds,
        int OtherUploads,
        Guid[] VersionIds,
        DateTime? FilesClearedAt
    );
}
