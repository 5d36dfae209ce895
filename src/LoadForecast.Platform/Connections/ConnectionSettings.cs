using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Connections;

/// <summary>All of a connection that its users may see. Each kind takes some of these, and null means the default.</summary>
public sealed record ConnectionSettings
{
    public const string UsualSchedule = "*/5 * * * *";
    private const int LongestText = 500;
    private const int MostQuietSeconds = 3600;
    private const int MostYears = 30;

    private static readonly StoredFormat Format = new("set of a connection's settings", "LFCN", 1);
    private static readonly JsonSerializerOptions GivenOnly = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private static readonly string[] OfFileFeeds =
    [
        nameof(Pattern),
        nameof(Schedule),
        nameof(Holds),
        nameof(Rival),
        nameof(Layout),
        nameof(ExpectedBy),
    ];
    private static readonly string[] OfDeliveries = [nameof(Sends), nameof(NominationFile), nameof(ForecastFile)];
    private static readonly string[] OfSftp = [nameof(Address), nameof(User), nameof(HostKey)];
    private static readonly string[] OfS3 = [nameof(Address), nameof(Region), nameof(User)];

    /// <summary>A URL, an e-mail address, or a folder within the portfolio's own inbox or outbox.</summary>
    public string? Address { get; init; }

    /// <summary>For S3, the id of the access key.</summary>
    public string? User { get; init; }

    /// <summary>The SHA-256 fingerprints of the keys that the SFTP server may have, with spaces between them.</summary>
    public string? HostKey { get; init; }

    public string? Region { get; init; }

    /// <summary>The names to collect, with * and ?, and with commas between several.</summary>
    public string? Pattern { get; init; }

    /// <summary>As cron writes it, on the portfolio's clock.</summary>
    public string? Schedule { get; init; }

    /// <summary>How long a file must have stayed the same before it is taken.</summary>
    public int? QuietSeconds { get; init; }

    /// <summary>What its files hold. Null if each is to show that itself.</summary>
    public UploadKind? Holds { get; init; }

    public string? Rival { get; init; }

    /// <summary>The name of a saved layout to read its files with.</summary>
    public string? Layout { get; init; }

    /// <summary>The local time by which something must have come each day.</summary>
    public TimeOnly? ExpectedBy { get; init; }

    public IReadOnlyList<Place>? Places { get; init; }

    /// <summary>The years of weather records to have, if the readings span fewer.</summary>
    public int? Years { get; init; }

    public IReadOnlyList<DeliveryKind>? Sends { get; init; }

    public string? NominationFile { get; init; }

    public string? ForecastFile { get; init; }

    public static IReadOnlyList<string> NominationFileChoices { get; } = [NominationFiles.CsvFile, NominationFiles.WorkbookFile];

    /// <summary>The names of the settings that a kind takes.</summary>
    public static IReadOnlyList<string> NamesFor(ConnectionKind kind) =>
        kind switch
        {
            ConnectionKind.Inbox => [nameof(Address), .. OfFileFeeds, nameof(QuietSeconds)],
            ConnectionKind.SftpFeed => [.. OfSftp, .. OfFileFeeds, nameof(QuietSeconds)],
            ConnectionKind.S3Feed => [.. OfS3, .. OfFileFeeds],
            ConnectionKind.Weather => [nameof(Places), nameof(Years), nameof(Schedule), nameof(ExpectedBy)],
            ConnectionKind.SftpDelivery => [.. OfSftp, .. OfDeliveries],
            ConnectionKind.S3Delivery => [.. OfS3, .. OfDeliveries],
            ConnectionKind.Webhook => [nameof(Address), nameof(Sends), nameof(ForecastFile)],
            _ => [nameof(Address), .. OfDeliveries],
        };

    /// <summary>A message has no room for every meter's forecast.</summary>
    public static IReadOnlyList<string> ForecastFileChoices(ConnectionKind kind) =>
        kind is ConnectionKind.Email or ConnectionKind.Webhook
            ? [ForecastDownloads.TotalFile, ForecastDownloads.ScheduleFile]
            : ForecastDownloads.Files;

    /// <summary>Analysts and admins get alerts by e-mail anyway.</summary>
    public static IReadOnlyList<DeliveryKind> SendChoices(ConnectionKind kind) =>
        kind == ConnectionKind.Webhook ? Enum.GetValues<DeliveryKind>() : [DeliveryKind.Nomination, DeliveryKind.Forecast];

    public static ConnectionSettings Load(byte[] bytes) => Format.ReadJson<ConnectionSettings>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>With the kind's defaults filled in. It refuses what cannot work, and what the kind would ignore.</summary>
    public ConnectionSettings CheckedFor(ConnectionKind kind)
    {
        IReadOnlyList<string> names = NamesFor(kind);
        if (
            JsonSerializer
                .SerializeToElement(this, GivenOnly)
                .EnumerateObject()
                .Select(each => each.Name)
                .Except(names)
                .FirstOrDefault() is
            { } stray
        )
        {
            Func<string, string> named = JsonNamingPolicy.CamelCase.ConvertName;
            throw new InputException(
                $"This kind of connection has no setting {named(stray)}. It takes only {string.Join(", ", names.Select(named))}."
            );
        }

        bool Takes(string name) => names.Contains(name);
        return this with
        {
            Address = Takes(nameof(Address)) ? ConnectionAddress.Checked(kind, Text(Address, "The address")) : null,
            User = Takes(nameof(User))
                ? Text(User, "The user")
                    ?? throw new InputException(
                        "The connection has nothing to sign in as. Give the user's name, or for S3 the id of the access key."
                    )
                : null,
            HostKey = Text(HostKey, "The host key") is { } keys ? SftpFolder.Fingerprints(keys) : null,
            Region = Takes(nameof(Region)) ? S3Folder.RegionNamed(Text(Region, "The region")) : null,
            Pattern = Takes(nameof(Pattern)) ? Patterns(Text(Pattern, "The pattern")) : null,
            Schedule =
                Text(Schedule, "The schedule") is { } schedule ? LocalTimes.Checked(schedule)
                : kind is ConnectionKind.SftpFeed or ConnectionKind.S3Feed ? UsualSchedule
                : null,
            QuietSeconds = Takes(nameof(QuietSeconds))
                ? Within(
                    QuietSeconds ?? (kind == ConnectionKind.Inbox ? 10 : 60),
                    MostQuietSeconds,
                    "The seconds that a file must stay the same"
                )
                : null,
            Rival = Upload.RivalNamed(Rival),
            Layout = Text(Layout, "The layout"),
            Years = Years is { } years ? Within(years, MostYears, "The years of records") : null,
            Sends = Takes(nameof(Sends)) ? SentBy(kind) : null,
            NominationFile = Takes(nameof(NominationFile))
                ? OneOf(NominationFile, NominationFileChoices, "The nomination's file")
                : null,
            ForecastFile = Takes(nameof(ForecastFile))
                ? OneOf(ForecastFile, ForecastFileChoices(kind), "The forecast's file")
                : null,
        };
    }

    private static string? Text(string? typed, string name) =>
        string.IsNullOrWhiteSpace(typed) ? null
        : typed.Trim() is { Length: <= LongestText } text && !text.Any(char.IsControl) ? text
        : throw new InputException($"{name} can have up to {LongestText} characters, on one line. Shorten it.");

    private static int Within(int number, int most, string name) =>
        number >= 1 && number <= most ? number : throw new InputException($"{name} cannot be {number}. Give 1 to {most}.");

    private static string OneOf(string? typed, IReadOnlyList<string> choices, string name) =>
        typed is null ? choices[0]
        : choices.Contains(typed) ? typed
        : throw new InputException(
            $"{name} cannot be {InputException.Quote(typed)}. Choose one of {string.Join(", ", choices)}."
        );

    private static string Patterns(string? typed) =>
        typed?.AsSpan().ContainsAny('/', '\\') == true
            ? throw new InputException("A pattern matches the names of files, such as *.csv. Put the folder into the address.")
            : string.Join(
                ", ",
                (typed ?? "")
                    .Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .DefaultIfEmpty("*")
            );

    private DeliveryKind[] SentBy(ConnectionKind kind) =>
        Sends switch
        {
            null => [.. SendChoices(kind).Except([DeliveryKind.Forecast])],
            [] => throw new InputException("The connection would send nothing. Choose what it sends, or pause it."),
            _ when Sends.Except(SendChoices(kind)).Any() => throw new InputException(
                "Only a webhook takes alerts. Leave them out here."
            ),
            _ => [.. Sends.Distinct().Order()],
        };
}
