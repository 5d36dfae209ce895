using System.Text.Json.Nodes;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Nominations;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace LoadForecast.Worker.Tests.Connections;

/// <summary>A desk whose connections run when the test says. They may reach 127.0.0.1, where the test's own servers are.</summary>
public abstract class ConnectionTest : DeskTest, IDisposable
{
    private readonly TempFolder _home = new();

    protected ConnectionTest() => Service = new OpenMeteoMock(Clock);

    protected OpenMeteoMock Service { get; }

    protected MailServer Mail { get; } = new();

    protected ConnectionEditor Connections => Get<ConnectionEditor>();

    protected string Inbox => Directory.CreateDirectory(_home.PathOf($"inbox/{PortfolioId}")).FullName;

    protected string Outbox => _home.PathOf($"outbox/{PortfolioId}");

    public void Dispose()
    {
        Service.Dispose();
        Mail.Dispose();
        _home.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string CsvOf(LocalDate from, LocalDate to, Dataset? data = null) =>
        (data ?? Sites).Between(Sites.Calendar.StartOf(from), Sites.Calendar.EndOf(to)).ToCsv();

    protected static JsonNode[] Messages(LoopbackHttp receiver, string type) =>
        [.. receiver.Calls.Select(call => JsonNode.Parse(call.Body)!).Where(body => $"{body["type"]}" == type)];

    protected override void Configure(IServiceCollection services)
    {
        base.Configure(services);
        services.Configure<ConnectionLimits>(limits => (limits.Folder, limits.AllowedNetworks) = (_home.Root, ["127.0.0.1"]));
        services.Configure<WeatherSettings>(new ConfigurationBuilder().AddInMemoryCollection(Service.Settings!).Build());
        services.Configure<MailSettings>(mail =>
            (mail.Host, mail.Port, mail.Security, mail.From) = (
                "127.0.0.1",
                Mail.Port,
                MailKit.Security.SecureSocketOptions.None,
                "portal@forecast.example"
            )
        );
    }

    // Each is done twice at once, as by two portals.
    protected override async Task LookAsync()
    {
        await base.LookAsync();
        ConnectionScheduler[] portals =
        [
            Get<ConnectionScheduler>(),
            ActivatorUtilities.CreateInstance<ConnectionScheduler>(Services),
        ];
        await Task.WhenAll(
            portals.Select(portal =>
                Task.Run(
                    async () =>
                    {
                        await portal.CollectInboxesAsync(Token);
                        await portal.FillOutboxesAsync(Token);
                        await portal.QueueDueAsync(Token);
                    },
                    Token
                )
            )
        );
        await Task.WhenAll(portals.Select(_ => Task.Run(() => Get<ConnectionWatch>().RunAsync(Token), Token)));
        await Get<QuickStartGuide>().AdvanceAsync(Token);
    }

    /// <summary>Writes a file that was last changed at the test's time.</summary>
    protected void Put(string folder, string name, string text)
    {
        string path = Path.Combine(folder, name);
        File.WriteAllText(path, text);
        File.SetLastWriteTimeUtc(path, Clock.Now.UtcDateTime);
        Clock.Now += TimeSpan.FromSeconds(1);
    }

    /// <summary>Lets all happen that is due now, and again after each of some pauses.</summary>
    protected async Task PassAsync(params int[] seconds)
    {
        await SettleAsync();
        foreach (int pause in seconds)
        {
            Clock.Now += TimeSpan.FromSeconds(pause);
            await SettleAsync();
        }
    }

    protected async Task<Guid> AddAsync(ConnectionKind kind, ConnectionSettings settings, string? secret = null) =>
        (await Connections.AddAsync(Analyst, PortfolioId, kind, new ConnectionRequest($"My {kind}", settings, secret), Token)).Id;

    protected Task<Guid> ConnectAsync(ConnectionKind kind, FileServer server, ConnectionSettings? more = null) =>
        AddAsync(
            kind,
            (more ?? new()) with
            {
                Address = server.Address,
                User = server.User,
                HostKey = server.HostKey,
            },
            server.Secret
        );

    protected Task<ConnectionView> ViewAsync(Guid id) => Get<ConnectionStore>().GetAsync(Analyst, id, Token);

    protected async Task<Guid> BuiltInAsync(ConnectionKind kind) =>
        (await Get<ConnectionStore>().ListAsync(Analyst, PortfolioId, Token))
            .First(view => view.Connection.Kind == kind)
            .Connection.Id;

    protected Task<ConnectionCheck> TestAsync(Guid id) => Get<ConnectionTester>().TestAsync(Analyst, id, Token);

    protected async Task<IReadOnlyList<Delivery>> DeliveriesAsync(Guid id) =>
        (await Get<ConnectionStore>().DeliveriesAsync(Analyst, id, 1, Token)).Items;

    /// <summary>The oldest first.</summary>
    protected async Task<UploadView[]> UploadsAsync() =>
        [.. (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token)).Reverse()];

    protected async Task<string[]> AlertsAsync(AlertKind kind) =>
        [
            .. (await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token))
                .Where(alert => alert.Kind == kind)
                .Select(alert => alert.Message),
        ];

    protected async Task<Dataset> StoredAsync()
    {
        await using PlatformDb db = Open();
        return await db.ReadDatasetAsync(PortfolioId, (await db.LatestVersionAsync(PortfolioId, Token))!.Number, null, Token);
    }

    protected async Task AssertReadingsAsync(string csv) => Assert.Equal(csv, (await StoredAsync()).ToCsv());
}
