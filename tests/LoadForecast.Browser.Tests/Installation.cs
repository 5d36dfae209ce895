using System.Text.Json;
using System.Text.RegularExpressions;
using MimeKit;

namespace LoadForecast.Browser.Tests;

/// <summary>An empty server with a mail server and an identity provider of its own, all on loopback.</summary>
public sealed class Installation : IAsyncDisposable
{
    public const string Password = "three synthetic words";

    private readonly TempFolder _home = new();
    private readonly MailServer _mail = new();
    private readonly int _port = RunningServer.FreePort();
    private RunningServer? _server;

    public Installation() => Provider = new IdentityProvider($"{Url}/signin-oidc");

    public IdentityProvider Provider { get; }

    private string Url => $"http://127.0.0.1:{_port}";

    public static async Task ChoosePasswordAsync(Visitor visitor, string button, string password = Password)
    {
        await visitor.FillAsync("New password", password);
        await visitor.FillAsync("The same again", password);
        await visitor.PressAsync(button);
    }

    /// <summary>Starts it, makes its platform admin, and leaves them on the page of a new tenant whose admin they have invited.</summary>
    public async Task<Visitor> SetUpAsync(string tenant, string admin)
    {
        Prerequisites.Chromium();
        _mail.Start();
        _server = await RunningServer.StartAsync(
            _home,
            JsonSerializer.Serialize(
                new
                {
                    Site = new { PublicUrl = Url },
                    Mail = new
                    {
                        Host = "127.0.0.1",
                        _mail.Port,
                        Security = "None",
                        From = "portal@forecast.example",
                    },
                    SingleSignOn = new
                    {
                        Authority = Provider.Url,
                        IdentityProvider.ClientId,
                        IdentityProvider.ClientSecret,
                        Label = "Contoso",
                    },
                }
            ),
            _port
        );
        Visitor root = await Visitor.OpenAsync(Url);
        await root.Page.GotoAsync(_server.SetUpLink!);
        await root.FillAsync("Email", "root@platform.example");
        await root.CheckAccessibilityAsync();
        await ChoosePasswordAsync(root, "Create account");
        await root.FillAsync("Retailer's name", tenant);
        await root.PressAsync("Create tenant");
        await root.FillAsync("Email", admin);
        await root.PressAsync("Invite");
        await root.SeesAsync($"A link was mailed to {admin}");
        return root;
    }

    public async Task<string> MailedLinkAsync(string to)
    {
        using var hung = new CancellationTokenSource(Processes.Patience);
        MimeMessage? mail;
        while (!_mail.Received.TryDequeue(out mail))
        {
            await Task.Delay(100, hung.Token);
        }

        Assert.Equal(to, mail.To.ToString());
        return Regex.Match(mail.TextBody!, @"http\S+").Value;
    }

    public async Task<Visitor> OpenMailAsync(string to)
    {
        Visitor visitor = await Visitor.OpenAsync(Url, Provider.Url);
        await visitor.Page.GotoAsync(await MailedLinkAsync(to));
        return visitor;
    }

    public async ValueTask DisposeAsync()
    {
        await (_server?.DisposeAsync() ?? default);
        await Provider.DisposeAsync();
        _mail.Dispose();
        _home.Dispose();
    }
}
