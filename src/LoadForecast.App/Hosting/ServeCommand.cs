using System.CommandLine;
using LoadForecast.App.Demo;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Storage;
using Microsoft.Extensions.Options;

namespace LoadForecast.App.Hosting;

internal sealed class ServeCommand : Command
{
    private readonly Option<string> _urls = new("--urls")
    {
        Description = "Where to listen, with semicolons between several addresses.",
        HelpName = "URL",
        DefaultValueFactory = _ => "http://localhost:5080",
    };

    private readonly Option<string> _home = HomeOption();

    public ServeCommand()
        : base(
            "serve",
            "Starts the HTTP API, the portal and a worker in one process, with no sample data.\nExample: loadforecast serve --home /srv/loadforecast"
        )
    {
        Array.ForEach([_urls, _home], Add);
        SetAction(RunAsync);
    }

    public static Option<string> HomeOption() =>
        new("--home")
        {
            Description = "The folder for the database, keys and settings.",
            HelpName = "DIR",
            DefaultValueFactory = _ => HomeFolder.DefaultFor("server"),
        };

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Uri[] urls = [.. parsed.GetRequiredValue(_urls).Split(';').Select(EmbeddedServer.Url)];
        using var home = new HomeFolder(parsed.GetRequiredValue(_home));
        await using WebApplication app = await EmbeddedServer.BuildAsync(home, urls, cancellation);
        await DemoAccounts.RemoveAsync(app.Services.GetRequiredService<Database>(), home, cancellation);
        string? setUp = await app.Services.GetRequiredService<Invitations>().OfferSetUpAsync(cancellation);
        await app.ListenAsync(cancellation);
        Console.WriteLine($"LoadForecast is running at {string.Join(" and ", app.Urls)}");
        if (setUp is not null)
        {
            string site = app.Services.GetRequiredService<IOptions<SiteSettings>>().Value.PublicUrl is [_, ..] url
                ? url.TrimEnd('/')
                : app.Urls.First().Replace("0.0.0.0", "localhost");
            Console.WriteLine($"Make the first platform admin with this link. It works once, for two hours: {site}/{setUp}");
        }

        Console.WriteLine("'loadforecast admin create-tenant NAME' gives a key for its API. Press Ctrl+C to stop.");
        await app.WaitForShutdownAsync(cancellation);
    }
}
