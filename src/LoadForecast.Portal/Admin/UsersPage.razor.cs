using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Admin;

public partial class UsersPage(Staff staff, Invitations invitations, PasswordResets resets, TenantDirectory tenants)
{
    private readonly Attempt _inviting = new(),
        _changing = new();
    private IReadOnlyList<Member>? _members;
    private IReadOnlyList<AccountLink> _invitations = [];
    private Tenant? _tenant;
    private SentLink? _invitation,
        _reset;
    private string _email = "",
        _role = "";
    private int _refusals;

    protected override bool IsLive => false;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        _role = _role == "" ? $"{RoleNames.OpenTo(Caller.TenantId)[0]}" : _role;
        _invitations = await invitations.ListAsync(Caller, cancellation);
        _tenant = await tenants.OwnAsync(Caller, cancellation);
        _members = await staff.ListAsync(Caller, cancellation);
    }

    private async Task InviteAsync()
    {
        _invitation = await invitations.InviteAsync(Caller, _email, UrlState.Choice<Role>(_role), CancellationToken.None);
        _email = "";
    }

    private Task ChangeAsync(Member member, Role? role, bool? isDisabled) =>
        ActAsync(_changing, () => staff.ChangeAsync(Caller, member.Id, role, isDisabled, CancellationToken.None));

    private async Task ActAsync(Attempt attempt, Func<Task> action)
    {
        (_invitation, _reset) = (null, null);
        await attempt.RunAsync(action);
        _refusals += attempt.Error is null ? 0 : 1;
        await ReloadAsync();
    }
}
