using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Admin;

public partial class UsersPage(Staff staff, Invitations invitations, PasswordResets resets, TenantDirectory tenants)
{
    private readonly Attempt _inviting = new();
    private readonly Attempt _changing = new();
    private readonly Dictionary<Guid, Role> _roles = [];
    private readonly Dictionary<Guid, bool> _keepsKeys = [];
    private IReadOnlyList<Member>? _members;
    private IReadOnlyList<AccountLink> _invitations = [];
    private Tenant? _tenant;
    private SentLink? _invitation;
    private SentLink? _reset;
    private string _email = "";
    private string _role = "";

    protected override bool IsLive => false;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        _role = _role == "" ? $"{RoleNames.OpenTo(Caller.TenantId)[0]}" : _role;
        _invitations = await invitations.ListAsync(Caller, cancellation);
        _tenant = await tenants.OwnAsync(Caller, cancellation);
        _members = await staff.ListAsync(Caller, cancellation);
    }

    private static string DisabledInWords(Member member) =>
        member.Keys > 0 ? $"Disabled, with {Wording.Count(member.Keys, "working API key")}" : "Disabled";

    private async Task InviteAsync()
    {
        _invitation = await invitations.InviteAsync(Caller, _email, UrlState.Choice<Role>(_role), CancellationToken.None);
        _email = "";
    }

    private Task WithdrawAsync(AccountLink link) =>
        ActAsync(_changing, () => invitations.WithdrawAsync(Caller, link.Id, CancellationToken.None));

    private Role RoleChosenFor(Member member) => _roles.GetValueOrDefault(member.Id, member.Role);

    private void ChooseRole(Member member, string? chosen) => _roles[member.Id] = UrlState.Choice(chosen, member.Role);

    private async Task ChangeAsync(Member member, UserChange change)
    {
        change = change with { KeepsKeys = _keepsKeys.GetValueOrDefault(member.Id) };
        await ActAsync(_changing, () => staff.ChangeAsync(Caller, member.Id, change, member.Stamp(), CancellationToken.None));
        _roles.Remove(member.Id);
        _keepsKeys.Remove(member.Id);
    }

    private Task ResetTwoFactorAsync(Member member) =>
        ActAsync(_changing, () => staff.ResetTwoFactorAsync(Caller, member.Id, CancellationToken.None));

    private Task SendPasswordLinkAsync(Member member) =>
        ActAsync(_changing, async () => _reset = await resets.SendAsync(Caller, member.Id, CancellationToken.None));

    private Task RequireTwoFactorAsync(bool isRequired) =>
        ActAsync(_changing, () => staff.RequireTwoFactorAsync(Caller, isRequired, CancellationToken.None));

    private async Task ActAsync(Attempt attempt, Func<Task> action)
    {
        _invitation = null;
        _reset = null;
        await attempt.RunAsync(action);
        await ReloadAsync();
    }
}
