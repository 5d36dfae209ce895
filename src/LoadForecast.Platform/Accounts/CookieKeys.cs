using System.Xml.Linq;
using LoadForecast.Platform.Storage;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

public sealed class CookieKey
{
    internal const string Owner = "cookies";

    public required int Number { get; init; }

    /// <summary>Sealed with the <see cref="SecretKey"/>.</summary>
    public required string Xml { get; init; }
}

/// <summary>
/// The keys that protect cookies, shared by all portals. With the stock store, two portals that start together each make a key,
/// and one then refuses the other's cookies for a day. Here both would take the same number, so only one key is kept.
/// </summary>
public sealed class CookieKeys(Database database, SecretKey secret) : IXmlRepository
{
    private int _lastSeen;

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        using PlatformDb db = database.OpenWithoutTenant();
        List<CookieKey> keys = [.. db.CookieKeys.AsNoTracking()];
        _lastSeen = keys.Select(key => key.Number).DefaultIfEmpty().Max();
        return [.. keys.Select(key => XElement.Parse(secret.Open(key.Xml, CookieKey.Owner) ?? throw StoredSecrets.OtherKey()))];
    }

    public void StoreElement(XElement element, string friendlyName)
    {
        using PlatformDb db = database.OpenWithoutTenant();
        int number = _lastSeen + 1;
        db.CookieKeys.Add(
            new CookieKey { Number = number, Xml = secret.Seal(element.ToString(SaveOptions.DisableFormatting), CookieKey.Owner) }
        );
        try
        {
            db.SaveChanges();
        }
        catch (DbUpdateException)
        {
            // If another portal was first, the caller reads the keys again and uses that one.
            if (!db.CookieKeys.Any(key => key.Number == number))
            {
                throw;
            }
        }
    }
}
