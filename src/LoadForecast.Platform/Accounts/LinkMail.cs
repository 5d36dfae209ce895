using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>Hands a saved link over. The ones that it replaces end only then, so that a failed mail costs nobody their way in.</summary>
public sealed class LinkMail(Database database, Mailer mailer)
{
    /// <param name="text">It gets the link and its terms.</param>
    /// <param name="replacesAll">Whether it also replaces the tenant's links to other addresses.</param>
    /// <returns>Null if the mail server did not take it. The link is then withdrawn.</returns>
    internal async Task<SentLink?> SendAsync(
        AccountLink link,
        string path,
        string subject,
        Func<string, string> text,
        bool replacesAll = false
    )
    {
        string terms = $"This link works once, until {link.ExpiresAt:d MMM yyyy, HH:mm} UTC:\n\n{mailer.LinkTo(path)}\n";
        await using PlatformDb db = database.OpenEither(link.TenantId);
        if (mailer.IsSet && !await mailer.TrySendAsync([link.Email], subject, text(terms), CancellationToken.None))
        {
            await db.AccountLinks.Where(each => each.Id == link.Id).ExecuteDeleteAsync();
            return null;
        }

        await EndEarlierAsync(db, link, replacesAll);
        return new SentLink(link.Id, link.Email, link.ExpiresAt, mailer.IsSet ? null : path);
    }

    // Of two that are sent at once, the later one stays.
    internal static Task EndEarlierAsync(PlatformDb db, AccountLink link, bool replacesAll = false) =>
        db.OwnLinks(link.Purpose)
            .Where(old => old.Id != link.Id && old.ExpiresAt <= link.ExpiresAt && (replacesAll || old.Email == link.Email))
            .ExecuteDeleteAsync();
}
