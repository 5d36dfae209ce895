using LoadForecast.Core;
using MimeKit;

namespace LoadForecast.Platform.Accounts;

public static class EmailAddress
{
    public const int Longest = 254;

    /// <summary>One bare address, in lower case.</summary>
    public static string Of(string? typed) =>
        typed?.Trim().ToLowerInvariant() is { Length: <= Longest } address
        && address.Split('@') is [[_, ..], [_, ..]]
        && address.All(letter => letter is > ' ' and <= '~' and not '"')
        && MailboxAddress.TryParse(address, out MailboxAddress? parsed)
        && parsed.GetAddress(idnEncode: true) == address
            ? address
            : throw new InputException(
                $"{InputException.Quote(typed ?? "")} is not an email address. Give one like name@example.com."
            );
}
