using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Admin;

public partial class TenantPage(TenantDirectory tenants, NavigationManager navigation)
{
    private readonly Attempt _inviting = new();
    private readonly Attempt _limiting = new();
    private readonly Attempt _suspending = new();
    private readonly Attempt _deleting = new();
    private TenantView? _view;
    private SentLink? _invitation;
    private Draft? _limits;
    private string _email = "";
    private string _typedName = "";

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => false;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        TenantView view = await tenants.GetAsync(Caller, Id, cancellation);
        _limits = _view?.Tenant.Id == Id ? _limits : new(LimitsOf(view));
        _view = view;
    }

    private static StoredFields LimitsOf(TenantView view) =>
        new(Stamp.Of(view.Tenant.Quota), AdminWords.Gauges(view).ToDictionary(gauge => gauge.Name, gauge => $"{gauge.Most}"));

    private async Task InviteAsync()
    {
        _invitation = await tenants.InviteFirstAdminAsync(Caller, Id, _email, CancellationToken.None);
        _email = "";
    }

    private async Task SaveQuotaAsync()
    {
        int?[] most =
        [
            .. from gauge in AdminWords.Gauges(_view!)
            let typed = _limits![gauge.Name]
            select typed.Trim() == "" ? (int?)null : Typed.Number<int>(typed, $"'{gauge.Name}'"),
        ];
        await _limits!.SaveAsync(
            seen =>
                tenants.SetQuotaAsync(Caller, Id, new Quota(most[0], most[1], most[2], most[3]), CancellationToken.None, seen),
            async () => LimitsOf(await tenants.GetAsync(Caller, Id, CancellationToken.None))
        );
    }

    private Task SuspendAsync(bool isSuspended) =>
        ActAsync(_suspending, () => tenants.SetSuspendedAsync(Caller, Id, isSuspended, CancellationToken.None));

    private async Task DeleteAsync()
    {
        await tenants.DeleteAsync(Caller, Id, _typedName, CancellationToken.None);
        navigation.NavigateTo("tenants");
    }

    private async Task ActAsync(Attempt attempt, Func<Task> action)
    {
        await attempt.RunAsync(action);
        await ReloadAsync();
    }
}
