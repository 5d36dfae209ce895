using System.IO.Compression;
using System.Net;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LoadForecast.Worker.Tests.Connections;

/// <summary>What a tenant's connection must not reach or show.</summary>
public class IsolationTests : ConnectionTest
{
    [Theory]
    [InlineData(ConnectionKind.Webhook, "http://{0}/hook")]
    [InlineData(ConnectionKind.SftpFeed, "sftp://{0}/daily")]
    [InlineData(ConnectionKind.SftpDelivery, "sftp://{0}/daily")]
    [InlineData(ConnectionKind.S3Feed, "http://{0}/bucket")]
    [InlineData(ConnectionKind.S3Delivery, "http://{0}/bucket")]
    public async Task No_kind_reaches_a_loopback_server_that_the_operator_has_not_allowed(ConnectionKind kind, string address)
    {
        using var own = new System.Net.Sockets.TcpListener(IPAddress.Parse("127.0.0.2"), 0);
        own.Start();
        bool isHook = kind == ConnectionKind.Webhook;
        Guid id = await AddAsync(
            kind,
            new() { Address = address.Replace("{0}", $"{own.LocalEndpoint}"), User = isHook ? null : "desk" },
            isHook ? null : "synthetic"
        );

        Assert.StartsWith("The address leads to a private network.", (await TestAsync(id)).Message);
        Assert.False(own.Pending());
    }

    [Theory]
    [InlineData(ConnectionKind.Webhook)]
    [InlineData(ConnectionKind.S3Feed)]
    public async Task A_redirect_is_not_followed(ConnectionKind kind)
    {
        using var target = new LoopbackHttp(_ => new(200));
        using var first = new LoopbackHttp(_ => new(307, Location: $"{target.Url}/bucket"));
        bool isHook = kind == ConnectionKind.Webhook;
        ConnectionCheck result = await TestAsync(
            await AddAsync(
                kind,
                new() { Address = $"{first.Url}/bucket", User = isHook ? null : "desk" },
                isHook ? null : "synthetic"
            )
        );

        Assert.False(result.Works);
        Assert.NotEmpty(first.Calls);
        Assert.Empty(target.Calls);
    }

    [Theory]
    [InlineData("..")]
    [InlineData("../other")]
    [InlineData("a/../..")]
    [InlineData("/etc")]
    [InlineData(@"C:\Windows")]
    [InlineData("a\\b")]
    [InlineData("~")]
    public async Task A_folder_outside_the_portfolios_own_cannot_be_named(string folder) =>
        Assert.Contains(
            "within the portfolio's own",
            (await Assert.ThrowsAsync<InputException>(() => AddAsync(ConnectionKind.Outbox, new() { Address = folder }))).Message
        );

    [Fact]
    public async Task Tests_are_rationed()
    {
        Guid id = await BuiltInAsync(ConnectionKind.Outbox);
        await Assert.ThrowsAsync<InputException>(async () =>
        {
            // Twice the limit cannot fit, even if a minute ends meanwhile.
            for (int tests = 0; tests <= 2 * ConnectionTester.MostInMinute; tests++)
            {
                Assert.True((await TestAsync(id)).Works);
            }
        });
    }

    [Fact]
    public async Task A_link_in_an_inbox_is_not_followed()
    {
        await WaitUntilAsync(Start, "05:00");
        using var elsewhere = new TempFolder();
        File.CreateSymbolicLink(Path.Combine(Inbox, "theirs.csv"), elsewhere.Write("theirs.csv", CsvOf(Sites.FirstDay, Start)));
        Directory.CreateSymbolicLink(Path.Combine(Inbox, "linked"), elsewhere.Root);
        Guid id = await AddAsync(ConnectionKind.Inbox, new() { Address = "linked" });
        await PassAsync(10, 60);

        Assert.Empty(await UploadsAsync());
        Assert.Contains("is a link", (await ViewAsync(id)).Connection.Error);
    }

    [Fact]
    public async Task An_sftp_server_is_signed_in_to_only_with_its_pinned_key()
    {
        using FileServer server = await FileServer.SftpAsync();
        var settings = new ConnectionSettings { Address = server.Address, User = server.User };
        Guid id = await AddAsync(ConnectionKind.SftpDelivery, settings, server.Secret);
        ConnectionCheck first = await TestAsync(id);
        Assert.Equal((false, server.HostKey), (first.Works, first.HostKey));

        await Connections.ChangeAsync(
            Analyst,
            id,
            new("Pinned", settings with { HostKey = $"256 {server.HostKey} a comment (ED25519)" }),
            Token
        );
        Assert.True((await TestAsync(id)).Works);
        Assert.Empty(Directory.GetFiles(server.Folder));

        await Connections.ChangeAsync(
            Analyst,
            id,
            new("Pinned", settings with { HostKey = $"SHA256:{new string('A', 43)}" }, server.Secret),
            Token
        );
        Assert.StartsWith($"The server's host key has changed to {server.HostKey}", (await TestAsync(id)).Message);

        await Connections.ChangeAsync(
            Analyst,
            id,
            new("Pinned", settings with { HostKey = server.HostKey }, "a wrong password"),
            Token
        );
        Assert.StartsWith("The server refused the sign-in.", (await TestAsync(id)).Message);
    }

    [Fact]
    public async Task A_secret_is_in_no_row_and_no_export_and_does_not_follow_its_connection_to_another_server()
    {
        using FileServer server = await FileServer.S3Async();
        Guid id = await ConnectAsync(ConnectionKind.S3Feed, server);
        await AddAsync(ConnectionKind.Webhook, new() { Address = $"https://hooks.example/{server.Secret}?sig={server.Secret}" });
        ConnectionSettings settings = (await ViewAsync(id)).Settings;
        await Connections.ChangeAsync(Analyst, id, new("Renamed", settings with { Pattern = "*.gz" }), Token);
        Assert.True((await TestAsync(id)).Works);
        await Assert.ThrowsAsync<InputException>(() =>
            Connections.ChangeAsync(Analyst, id, new("Moved", settings with { Address = "https://other.example/bucket" }), Token)
        );
        Assert.True((await TestAsync(id)).Works);

        await using PlatformDb db = Open();
        Assert.All(await db.ConnectionSecrets.ToListAsync(Token), row =>
            Assert.DoesNotContain(server.Secret, Encoding.Latin1.GetString(Convert.FromBase64String(row.Sealed.Split(':')[1])))
        );
        Assert.All(await db.Connections.ToListAsync(Token), row => Assert.DoesNotContain(server.Secret, $"{row.ReadSettings()}"));
        using var export = new MemoryStream();
        await Get<TenantExport>().Open(Analyst with { Role = Role.TenantAdmin }).WriteAsync(export, Token);
        await using var zip = new ZipArchive(export);
        Assert.NotNull(zip.GetEntry("tables/Connections.jsonl"));
        Assert.All(zip.Entries, entry =>
            Assert.DoesNotMatch($"{server.Secret}|sealed1", new StreamReader(entry.Open()).ReadToEnd())
        );

        await Connections.ChangeAsync(Analyst, id, new("Renamed", settings, "another secret"), Token);
        Assert.StartsWith("The server answered 403", (await TestAsync(id)).Message);
    }

    [Fact]
    public async Task Another_secret_key_is_noticed_and_a_lost_one_costs_only_the_secrets()
    {
        Guid id = await AddAsync(ConnectionKind.Webhook, new() { Address = "https://hooks.example/in" });
        var other = new SecretKey(Secret.New());
        await Assert.ThrowsAsync<InputException>(() => Get<StoredSecrets>().PrepareAsync(other, isAlone: true, Token));

        await Get<StoredSecrets>().ForgetAsync(Token);
        await Get<StoredSecrets>().PrepareAsync(other, isAlone: true, Token);
        Assert.Contains("give the secret again", (await TestAsync(id)).Message);
    }

    [Fact]
    public async Task A_tenant_has_only_a_few_jobs_at_once_and_its_portfolios_deletion_leaves_nothing()
    {
        await StopWorkerAsync();
        for (int number = 0; number < 6; number++)
        {
            var asked = new ConnectionRequest(
                $"Feed {number}",
                new()
                {
                    Address = "s3://bucket",
                    User = "desk",
                    ExpectedBy = new TimeOnly(6, 0),
                },
                "synthetic"
            );
            await Connections.AddAsync(Analyst, PortfolioId, ConnectionKind.S3Feed, asked, Token);
        }

        await LookAsync(Start, "07:00");
        Assert.Empty(await OpenAlertsAsync());
        await LookAsync(Start, "07:03");
        Assert.Equal((ConnectionScheduler.MostAtOnce, 6), (await CountAsync(db => db.Jobs), await CountAsync(db => db.Alerts)));

        await Get<PortfolioStore>().DeleteAsync(Analyst, PortfolioId, Token);
        Assert.Equal(
            0,
            await CountAsync(db => db.Jobs) + await CountAsync(db => db.Alerts) + await CountAsync(db => db.ConnectionSecrets)
        );
    }

    // No name is ever looked up, so nothing here can leave the test's own servers.
    protected override void Configure(IServiceCollection services)
    {
        base.Configure(services);
        services.AddSingleton(provider => new AddressGuard(provider.GetRequiredService<IOptions<ConnectionLimits>>())
        {
            Resolve = (_, _) => Task.FromResult<IPAddress[]>([]),
        });
    }
}
