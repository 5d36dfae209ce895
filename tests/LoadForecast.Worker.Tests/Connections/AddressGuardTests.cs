using System.Net;
using LoadForecast.Platform.Connections;
using Microsoft.Extensions.Options;

namespace LoadForecast.Worker.Tests.Connections;

/// <summary>The resolver is a fake, and the connector only notes what it was asked for. No socket is opened.</summary>
public class AddressGuardTests
{
    private readonly List<string> _reached = [];

    [Theory]
    [InlineData(
        "127.0.0.1 127.9.9.9 0.0.0.0 10.1.2.3 172.16.0.1 172.31.255.255 192.168.1.1 169.254.169.254 100.100.100.200 168.63.129.16 224.0.0.1 255.255.255.255"
    )]
    [InlineData(
        ":: ::1 fe80::1 fd00:ec2::254 ff02::1 ::ffff:127.0.0.1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:7f00:1::1 ::127.0.0.1"
    )]
    public async Task A_private_address_is_refused_as_it_is_and_behind_a_name_and_beside_a_public_one(string addresses)
    {
        foreach (IPAddress address in addresses.Split(' ').Select(IPAddress.Parse))
        {
            await AssertRefusedAsync($"https://{new IPEndPoint(address, 443)}/", Guard([]));
            await AssertRefusedAsync("https://hooks.example/", Guard([address]));
            await AssertRefusedAsync("https://hooks.example/", Guard([IPAddress.Parse("203.0.113.7"), address]));
        }
    }

    [Theory]
    [InlineData("https://2130706433/")]
    [InlineData("https://0x7f.1/")]
    [InlineData("https://0177.0.0.1/")]
    public Task Another_spelling_gains_nothing(string url) => AssertRefusedAsync(url, Guard([IPAddress.Loopback]));

    [Theory]
    [InlineData("https://hooks.example/", "203.0.113.7", "")]
    [InlineData("https://hooks.example/", "172.32.0.1", "")]
    [InlineData("https://hooks.example/", "2001:db8::7", "")]
    [InlineData("http://hooks.example/", "10.20.0.5", "10.20.0.0/16")]
    public async Task The_socket_goes_to_the_address_that_was_checked_even_if_the_name_changes_its_answer(
        string url,
        string address,
        string allowed
    )
    {
        var answers = new Queue<IPAddress>([IPAddress.Parse(address), IPAddress.Loopback]);
        AddressGuard guard = Guard(() => [answers.Dequeue()], allowed);
        using var http = new HttpClient(guard.NewHandler());
        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetAsync(new Uri(url), TestContext.Current.CancellationToken));
        Assert.Equal([address], _reached);

        _reached.Clear();
        await AssertRefusedAsync(url, guard);
    }

    [Fact]
    public async Task An_allowed_range_opens_no_other_and_plain_http_stays_within_it()
    {
        await AssertRefusedAsync("https://10.21.0.5/", Guard(() => [], "10.20.0.0/16"));
        await AssertRefusedAsync("http://203.0.113.7/", Guard(() => [], "10.20.0.0/16"));
    }

    private AddressGuard Guard(IPAddress[] found) => Guard(() => found, "");

    private AddressGuard Guard(Func<IPAddress[]> resolve, string allowed) =>
        new(Options.Create(new ConnectionLimits { AllowedNetworks = allowed.Split(' ', StringSplitOptions.RemoveEmptyEntries) }))
        {
            Resolve = (_, _) => Task.FromResult(resolve()),
            Connect = (addresses, _, _) =>
            {
                _reached.AddRange(addresses.Select(address => $"{address}"));
                throw new IOException("No socket is opened.");
            },
        };

    private async Task AssertRefusedAsync(string url, AddressGuard guard)
    {
        using var http = new HttpClient(guard.NewHandler());
        var fault = await Assert.ThrowsAsync<HttpRequestException>(() =>
            http.GetAsync(new Uri(url), TestContext.Current.CancellationToken)
        );
        Assert.IsType<ConnectionException>(fault.InnerException);
        Assert.Empty(_reached);
    }
}
