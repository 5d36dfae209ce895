using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Connections;

public partial class ConnectionForm(ConnectionEditor editor, ConnectionStore store, LayoutStore layouts)
{
    private static readonly (string, string)[] Holds =
    [
        ("", "Whatever each file shows"),
        .. Enum.GetValues<UploadKind>().Select(kind => ($"{kind}", kind.InWords())),
    ];

    private readonly Attempt _attempt = new();
    private Draft _draft = null!;
    private string[] _layouts = [];
    private string _secret = "";
    private string _privateKey = "";

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid PortfolioId { get; set; }

    [Parameter, EditorRequired]
    public ConnectionKind Kind { get; set; }

    /// <summary>Null for a new connection.</summary>
    [Parameter]
    public ConnectionView? Stored { get; set; }

    [Parameter, EditorRequired]
    public EventCallback<SavedConnection> Saved { get; set; }

    private bool IsFolder => Kind is ConnectionKind.Inbox or ConnectionKind.Outbox;

    private bool IsSftp => Takes(nameof(ConnectionSettings.HostKey));

    private string? AddressHelp =>
        Kind switch
        {
            _ when IsFolder =>
                $"A folder within the portfolio's {Kind.ToString().ToLowerInvariant()}. It is made if it is not there.",
            _ when IsSftp => "Start the folder with /~/ for one within the user's home.",
            ConnectionKind.S3Feed or ConnectionKind.S3Delivery =>
                "For another provider than Amazon, give https://server/bucket/folder.",
            ConnectionKind.Webhook =>
                "All that follows the host is kept as a secret. It is not shown again, and stays until you give another.",
            _ => null,
        };

    private string SecretLabel =>
        IsSftp ? "Password"
        : Kind == ConnectionKind.Webhook ? "Signing secret"
        : "Secret access key";

    private string SecretHelp =>
        Stored is not null ? "Leave it empty to keep the stored one."
        : Kind == ConnectionKind.Webhook ? "Leave it empty to have one made."
        : "It is kept encrypted, and is never shown.";

    private string UsualName =>
        Kind switch
        {
            ConnectionKind.Weather or ConnectionKind.Email or ConnectionKind.Webhook => Kind.Short(),
            _ when Kind.IsFeed() => $"{Kind.Short()} feed",
            _ => $"{Kind.Short()} delivery",
        };

    private string UsualSchedule =>
        Kind switch
        {
            ConnectionKind.Inbox => "As files arrive",
            ConnectionKind.Weather => "Before each forecast",
            _ => "Every five minutes",
        };

    protected override async Task OnInitializedAsync()
    {
        var usual = new ConnectionSettings
        {
            Sends = [.. ConnectionSettings.SendChoices(Kind).Except([DeliveryKind.Forecast])],
            NominationFile = ConnectionSettings.NominationFileChoices[0],
            ForecastFile = ConnectionSettings.ForecastFileChoices(Kind)[0],
        };
        _draft = new Draft(
            Stored is null ? new StoredFields(Stamp.Of(usual), ConnectionFields.Of(UsualName, usual)) : FieldsOf(Stored)
        );
        _layouts = [.. (await layouts.ListAsync(Caller, CancellationToken.None)).Select(layout => layout.Name)];
    }

    private static StoredFields FieldsOf(ConnectionView view) =>
        new(view.Connection.Stamp, ConnectionFields.Of(view.Connection.Name, view.Settings));

    private bool Takes(string setting) => ConnectionSettings.NamesFor(Kind).Contains(setting);

    private bool Sends(DeliveryKind kind) => ConnectionFields.SendsIn(_draft).Contains(kind);

    private void Toggle(DeliveryKind kind) =>
        _draft[nameof(ConnectionSettings.Sends)] = string.Join(
            ' ',
            Enum.GetValues<DeliveryKind>().Where(each => Sends(each) != (each == kind))
        );

    private async Task SaveAsync()
    {
        var asked = new ConnectionRequest(
            _draft[ConnectionFields.Name],
            ConnectionFields.Read(_draft, Kind, Stored?.Settings.Places ?? []),
            string.IsNullOrWhiteSpace(_privateKey) ? _secret : _privateKey
        );
        SavedConnection? saved = null;
        if (Stored is { Connection.Id: var id })
        {
            await _draft.SaveAsync(
                async seen => saved = await editor.ChangeAsync(Caller, id, asked, CancellationToken.None, seen),
                async () => FieldsOf(await store.GetAsync(Caller, id, CancellationToken.None))
            );
        }
        else
        {
            saved = await editor.AddAsync(Caller, PortfolioId, Kind, asked, CancellationToken.None);
        }

        _secret = "";
        _privateKey = "";
        await Saved.InvokeAsync(saved);
    }
}
