using System.Net;

namespace LoadForecast.Platform.Accounts;

public sealed class SiteSettings
{
    /// <summary>The address at which users reach the portal. Links in e-mails are built from it, never from a request.</summary>
    public string PublicUrl { get; set; } = "";

    /// <summary>The addresses or networks whose X-Forwarded headers are believed.</summary>
    public string[] TrustedProxies { get; set; } = [];

    /// <summary>From each client address: passwords, codes and links together.</summary>
    public int SignInsPerMinute { get; set; } = 60;

    /// <summary>Encrypts authenticator keys, cookie keys and connections' secrets. If it is empty, the file secret.key in the home folder is used.</summary>
    public string SecretKey { get; set; } = "";

    public static IPNetwork? NetworkOf(string proxy) =>
        IPNetwork.TryParse(proxy, out IPNetwork network) ? network
        : IPAddress.TryParse(proxy, out IPAddress? address) ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
        : null;

    /// <param name="reached">The address by which this user has come. It serves only if no other is set.</param>
    public string UrlOf(string path, string reached = "") => $"{(PublicUrl == "" ? reached : PublicUrl).TrimEnd('/')}/{path}";

    public bool IsValid() =>
        SignInsPerMinute > 0
        && SecretKey.Trim().Length is 0 or >= Accounts.SecretKey.LeastLength
        && TrustedProxies.All(proxy => NetworkOf(proxy) is not null)
        && (
            PublicUrl == ""
            || (
                Uri.TryCreate(PublicUrl, UriKind.Absolute, out Uri? url)
                && url is { Scheme: "http" or "https", PathAndQuery: "/" }
            )
        );
}
