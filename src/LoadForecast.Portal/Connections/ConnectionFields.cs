using LoadForecast.Core;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Connections;

/// <summary>A connection's settings as the text of its form's fields, which go by the settings' names.</summary>
internal static class ConnectionFields
{
    public const string Name = nameof(ConnectionRequest.Name);

    public static Dictionary<string, string> Of(string name, ConnectionSettings settings) =>
        new()
        {
            [Name] = name,
            [nameof(settings.Address)] = $"{settings.Address}",
            [nameof(settings.User)] = $"{settings.User}",
            [nameof(settings.HostKey)] = $"{settings.HostKey}",
            [nameof(settings.Region)] = $"{settings.Region}",
            [nameof(settings.Pattern)] = $"{settings.Pattern}",
            [nameof(settings.Schedule)] = $"{settings.Schedule}",
            [nameof(settings.QuietSeconds)] = $"{settings.QuietSeconds}",
            [nameof(settings.Holds)] = $"{settings.Holds}",
            [nameof(settings.Rival)] = $"{settings.Rival}",
            [nameof(settings.Layout)] = $"{settings.Layout}",
            [nameof(settings.ExpectedBy)] = $"{ClockTime.Write(settings.ExpectedBy)}",
            [nameof(settings.Places)] = string.Join('\n', settings.Places ?? []),
            [nameof(settings.Years)] = $"{settings.Years}",
            [nameof(settings.Sends)] = string.Join(' ', settings.Sends ?? []),
            [nameof(settings.NominationFile)] = $"{settings.NominationFile}",
            [nameof(settings.ForecastFile)] = $"{settings.ForecastFile}",
        };

    /// <param name="known">The stored places, which keep the towns that they were taken for.</param>
    public static ConnectionSettings Read(Draft typed, ConnectionKind kind, IReadOnlyList<Place> known)
    {
        string? Text(string name) =>
            ConnectionSettings.NamesFor(kind).Contains(name) && typed[name].Trim() is [_, ..] text ? text : null;
        return new ConnectionSettings
        {
            Address = Text(nameof(ConnectionSettings.Address)),
            User = Text(nameof(ConnectionSettings.User)),
            HostKey = Text(nameof(ConnectionSettings.HostKey)),
            Region = Text(nameof(ConnectionSettings.Region)),
            Pattern = Text(nameof(ConnectionSettings.Pattern)),
            Schedule = Text(nameof(ConnectionSettings.Schedule)),
            QuietSeconds = Typed.OptionalNumber(
                Text(nameof(ConnectionSettings.QuietSeconds)),
                "The seconds that a file must stay the same"
            ),
            Holds = Typed.Choice<UploadKind>(Text(nameof(ConnectionSettings.Holds)), "What the files hold"),
            Rival = Text(nameof(ConnectionSettings.Rival)),
            Layout = Text(nameof(ConnectionSettings.Layout)),
            ExpectedBy = ClockTime.Read(Text(nameof(ConnectionSettings.ExpectedBy)), "The time that data is expected by"),
            Places = Text(nameof(ConnectionSettings.Places))
                ?.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(line => known.FirstOrDefault(place => $"{place}" == line) ?? Place.Parse(line))
                .ToArray(),
            Years = Typed.OptionalNumber(Text(nameof(ConnectionSettings.Years)), "The years of records"),
            Sends = kind.IsFeed() ? null : [.. SendsIn(typed)],
            NominationFile = Text(nameof(ConnectionSettings.NominationFile)),
            ForecastFile = Text(nameof(ConnectionSettings.ForecastFile)),
        };
    }

    public static IEnumerable<DeliveryKind> SendsIn(Draft typed) =>
        typed[nameof(ConnectionSettings.Sends)]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(Enum.Parse<DeliveryKind>);
}
