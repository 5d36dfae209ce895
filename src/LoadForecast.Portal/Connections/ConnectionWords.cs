using LoadForecast.Platform.Connections;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Portal.Portfolios;

namespace LoadForecast.Portal.Connections;

internal static class ConnectionWords
{
    public static string AddressOf(Guid connectionId) => $"connections/{connectionId}";

    public static string AddressOfNew(Guid portfolioId, ConnectionKind kind) =>
        $"{Addresses.Of(portfolioId, PortfolioTab.Connections)}/new?kind={kind.ToString().ToLowerInvariant()}";

    /// <summary>On the link that adds one, and as a new one's name.</summary>
    public static string Short(this ConnectionKind kind) =>
        kind switch
        {
            ConnectionKind.Inbox or ConnectionKind.Outbox => "Folder",
            ConnectionKind.SftpFeed or ConnectionKind.SftpDelivery => "SFTP",
            ConnectionKind.S3Feed or ConnectionKind.S3Delivery => "S3",
            ConnectionKind.Email => "E-mail",
            _ => $"{kind}",
        };

    public static string Plural(this DeliveryKind kind) => kind == DeliveryKind.Nomination ? "Locked nominations" : $"{kind}s";

    /// <summary>What it takes from where, or sends where.</summary>
    public static string Route(ConnectionView view) =>
        view.Settings switch
        {
            { Places: [_, ..] places } => $"Weather for {FirstNames(places)}",
            { Sends: { } sends } => $"{Listed(sends)} to {FarEnd(view)}",
            { Pattern: "*" } => $"All files from {FarEnd(view)}",
            _ => $"{view.Settings.Pattern} from {FarEnd(view)}",
        };

    public static (string Text, string? Look) State(ConnectionView view) =>
        view switch
        {
            { Connection.IsPaused: true } => ("Paused", null),
            { Connection.Failures: > 0 } => ("Failing", "failed"),
            { Alerts: not [] } => ("Needs attention", "caution"),
            { IsRunning: true } or { Waiting: > 0 } => ("Running", "running"),
            { Connection: { LastRunAt: null, IsFolder: false } } => ("Not run yet", null),
            _ => ("Ready", "succeeded"),
        };

    public static (string Text, string? Look) State(Delivery delivery) =>
        delivery switch
        {
            { State: DeliveryState.Delivered } => ("Delivered", "succeeded"),
            { State: DeliveryState.GivenUp } => ("Given up", "failed"),
            { Error: not null } => ("Trying again", "caution"),
            _ => ("Waiting", "running"),
        };

    private static string FirstNames(IReadOnlyList<Place> places)
    {
        const int MostNamed = 3;
        string names = string.Join("; ", places.Take(MostNamed).Select(place => place.Found ?? place.Name));
        return places.Count > MostNamed ? $"{names} and {places.Count - MostNamed} more" : names;
    }

    // Only the first starts the sentence.
    private static string Listed(IReadOnlyList<DeliveryKind> sends) =>
        string.Join(" and ", sends.Select((kind, at) => at == 0 ? kind.Plural() : kind.Plural().ToLowerInvariant()));

    private static string? FarEnd(ConnectionView view) => view.Folder ?? view.Settings.Address;
}
