using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Admin;

public partial class KeysPage(KeyRing keys)
{
    private const string DaysLabel = "Days that it is valid";

    private readonly Attempt _attempt = new();
    private IReadOnlyList<ApiKey>? _keys;
    private string _name = "";
    private string _role = nameof(Role.Viewer);
    private string _days = "";
    private string? _created;

    protected override bool IsLive => false;

    protected override async Task LoadAsync(CancellationToken cancellation) => _keys = await keys.ListAsync(Caller, cancellation);

    private async Task CreateAsync()
    {
        (_, _created) = await keys.CreateAsync(
            Caller,
            _name,
            UrlState.Choice<Role>(_role),
            DaysField.Optional(DaysLabel, _days),
            CancellationToken.None
        );
        _name = "";
        await ReloadAsync();
    }

    private async Task RevokeAsync(Guid id)
    {
        await keys.RevokeAsync(Caller, id, CancellationToken.None);
        await ReloadAsync();
    }
}
