using System.Net.Sockets;
using LoadForecast.Core;

namespace LoadForecast.App.Hosting;

/// <summary>Where a server listens.</summary>
internal static class Addresses
{
    private const string Example = "Give one like http://127.0.0.1:5080.";

    public static Uri Url(string text) =>
        Uri.TryCreate(text.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out Uri? url)
        && url is { Scheme: "http", PathAndQuery: "/" }
            ? url
            : throw new InputException(
                $"The address {InputException.Quote(text)} must start with http:// and name only a host and a port. {Example}"
            );

    public static Uri LoopbackUrl(string text) =>
        Url(text) is { IsLoopback: true } url
            ? url
            : throw new InputException(
                $"The demo listens on this machine only, so its address cannot be {InputException.Quote(text)}. {Example}"
            );

    public static async Task ListenAsync(this WebApplication app, CancellationToken cancellation)
    {
        string addresses = string.Join(" and ", app.Urls);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception cause) when (cause is IOException or SocketException)
        {
            throw new InputException(
                $"Cannot listen on {addresses}: the port is taken or not allowed. Choose another with --urls.",
                cause
            );
        }
    }
}
