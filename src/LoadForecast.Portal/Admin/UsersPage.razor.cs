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

    private async Task InviteAsync()
    {
        _invitation = await invitations.InviteAsync(Caller, _email, UrlState.Choice<Role>(_role), CancellationToken.None);
        _email = "";
    }

    private Role RoleChosenFor(Member member) => _roles.GetValueOrDefault(member.Id, member.Role);

    private async Task ChangeAsync(Member member, UserChange change)
    {
        change = change with { KeepsKeys = _keepsKeys.GetValueOrDefault(member.Id) };
        await ActAsync(_changing, () => staff.ChangeAsync(Caller, member.Id, change, member.Stamp(), CancellationToken.None));
        _roles.Remove(member.Id);
        _keepsKeys.Remove(member.Id);
    }

    private async Task ActAsync(Attempt attempt, Func<Task> action)
    {
        _invitation = null;
        _reset = null;
        await attempt.RunAsync(action);
        await ReloadAsync();
    }
}
