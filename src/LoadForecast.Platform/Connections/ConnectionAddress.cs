using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Platform.Accounts;

namespace LoadForecast.Platform.Connections;

/// <summary>What each kind of connection accepts as its address.</summary>
public static partial class ConnectionAddress
{
    public static string ExampleFor(ConnectionKind kind) =>
        kind switch
        {
            ConnectionKind.Inbox or ConnectionKind.Outbox => "prices",
            ConnectionKind.SftpFeed or ConnectionKind.SftpDelivery => "sftp://files.example.com/daily",
            ConnectionKind.S3Feed or ConnectionKind.S3Delivery => "s3://bucket/daily",
            ConnectionKind.Email => "desk@example.com",
            _ => "https://example.com/hooks/loadforecast",
        };

    internal static string? Checked(ConnectionKind kind, string? typed) =>
        kind switch
        {
            ConnectionKind.Inbox or ConnectionKind.Outbox => typed is null || PlainFolders().IsMatch(typed)
                ? typed
                : throw new InputException(
                    $"The folder cannot be {InputException.Quote(typed)}. Name one within the portfolio's own, with letters, digits, - and _, or leave it empty."
                ),
            ConnectionKind.Email => EmailAddress.Of(typed),
            ConnectionKind.SftpFeed or ConnectionKind.SftpDelivery => Url(
                kind,
                typed?.Contains("://") == false ? $"sftp://{typed}" : typed,
                "sftp"
            ),
            ConnectionKind.Webhook => Url(kind, typed, "https", "http"),
            _ => Url(kind, typed, "s3", "https", "http") is var url && S3Folder.Locate(new Uri(url)).Bucket != ""
                ? url
                : throw new InputException(
                    "The address names no bucket. Give one like s3://bucket/daily, or https://storage.example.com/bucket/daily."
                ),
        };

    // The messages do not repeat the address, which may hold a password.
    private static string Url(ConnectionKind kind, string? typed, params string[] schemes) =>
        !Uri.TryCreate(typed, UriKind.Absolute, out Uri? url)
        || !schemes.Contains(url.Scheme)
        || url.Host == ""
        || url.Query != ""
        || url.Fragment != ""
            ? throw new InputException($"That is not an address for this kind of connection. Give one like {ExampleFor(kind)}.")
        : url.UserInfo != ""
            ? throw new InputException(
                "Everyone in your company can read the address, so it cannot hold a user or a password. Give those in their own fields."
            )
        : url.AbsoluteUri;

    [GeneratedRegex(@"^[\p{L}\p{Nd}_-]{1,60}(/[\p{L}\p{Nd}_-]{1,60}){0,3}\z")]
    private static partial Regex PlainFolders();
}
