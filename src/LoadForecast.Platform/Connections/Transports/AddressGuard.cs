using System.Net;
using System.Net.Sockets;
using LoadForecast.Platform.Accounts;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Connections;

/// <summary>
/// Keeps tenants' connections out of the operator's own network. A name is resolved once, and the socket goes to the very address
/// that was checked, so a name that changes its answer gains nothing.
/// </summary>
public sealed class AddressGuard(IOptions<ConnectionLimits> limits)
{
    // All that is not the public internet, and Azure's host agent, which has a public address.
    private static readonly IPNetwork[] Closed =
    [
        .. """
            0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 168.63.129.16/32 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16 198.18.0.0/15 224.0.0.0/3
            ::/3 2001::/32 2002::/16 4000::/2 8000::/1
            """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(network => IPNetwork.Parse(network)),
    ];

    private readonly IPNetwork[] _allowed =
    [
        .. limits.Value.AllowedNetworks.Select(network => SiteSettings.NetworkOf(network)!.Value),
    ];

    public Func<string, CancellationToken, Task<IPAddress[]>> Resolve { get; init; } = Dns.GetHostAddressesAsync;

    public Func<IPAddress[], int, CancellationToken, Task<Stream>> Connect { get; init; } = OpenSocketAsync;

    /// <summary>All of a host's addresses, if all may be reached.</summary>
    /// <param name="isPlain">Whether nothing will be encrypted, which only the operator's own networks allow.</param>
    public async Task<IPAddress[]> AddressesOfAsync(string host, bool isPlain, CancellationToken cancellation)
    {
        IPAddress[] found = IPAddress.TryParse(host, out IPAddress? literal) ? [literal] : await Resolve(host, cancellation);
        IPAddress[] addresses = [.. found.Select(address => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address)];
        IPAddress[] others = [.. addresses.Where(address => !IsIn(_allowed, address))];
        return addresses is [] ? throw new SocketException((int)SocketError.HostNotFound)
            : others.Any(address => IsIn(Closed, address))
                ? throw new ConnectionException(
                    "The address leads to a private network. Give a public one, or ask whoever runs LoadForecast to add its range to Connections:AllowedNetworks.",
                    isLasting: true
                )
            : isPlain && others is not []
                ? throw new ConnectionException(
                    "Plain http would show your data to the networks on its way. Give an https address.",
                    isLasting: true
                )
            : addresses;
    }

    /// <summary>It follows no redirect and uses no proxy, since either would go past the check.</summary>
    public SocketsHttpHandler NewHandler() =>
        new()
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ConnectTimeout = limits.Value.Patience(),
            ConnectCallback = async (context, cancellation) =>
                await Connect(
                    await AddressesOfAsync(
                        context.DnsEndPoint.Host,
                        context.InitialRequestMessage.RequestUri!.Scheme == Uri.UriSchemeHttp,
                        cancellation
                    ),
                    context.DnsEndPoint.Port,
                    cancellation
                ),
        };

    // An IPv6 network would also match IPv4 addresses by their mapped form.
    private static bool IsIn(IPNetwork[] networks, IPAddress address) =>
        networks.Any(network => network.BaseAddress.AddressFamily == address.AddressFamily && network.Contains(address));

    private static async Task<Stream> OpenSocketAsync(IPAddress[] addresses, int port, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(addresses, port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
