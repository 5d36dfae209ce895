using System.CommandLine;
using LoadForecast.App.Hosting;
using LoadForecast.App.Terminal;
using LoadForecast.Core;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Tenants;
using NodaTime;

namespace LoadForecast.App.Demo;

internal sealed class DemoCommand : Command
{
    private readonly Option<string> _urls = new("--urls")
    {
        Description = "Where to listen, on this machine only.",
        HelpName = "URL",
        DefaultValueFactory = _ => "http://localhost:5080",
    };
    private readonly Option<string> _home = new("--home")
    {
        Description = "The folder for the database and keys. One in your user data folder if not given.",
        HelpName = "DIR",
    };

    private readonly Option<string> _data = new("--data")
    {
        Description =
            "Load your own meters: a folder with readings.csv and, if you have them, weather.csv, weather-forecasts.csv, holidays.csv and meters.csv, each plain or .gz.",
        HelpName = "DIR",
    };

    private readonly Option<string> _timeZone = new("--timezone")
    {
        Description = "The time zone of the meters in --data. UTC if not given.",
        HelpName = "IANA",
    };

    public DemoCommand()
        : base(
            "demo",
            "Starts the portal and a worker on this machine, with two sample tenants.\nExample: loadforecast demo --urls http://localhost:8080"
        )
    {
        Array.ForEach([_urls, _home, _data, _timeZone], Add);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Uri[] urls = [.. parsed.GetRequiredValue(_urls).Split(';').Select(Addresses.LoopbackUrl)];
        Instant now = SystemClock.Instance.GetCurrentInstant();
        PackedPortfolio first = parsed.GetValue(_data) is { } folder
            ? DemoPortfolio.FromFolder(folder, parsed.GetValue(_timeZone))
            : SamplePortfolios.Homes(now);

        using var home = new HomeFolder(parsed.GetValue(_home) ?? HomeFolder.DefaultFor("demo"));
        var settings = new Settings(home);
        if (!settings.Database.IsEmbedded() || settings.Broker.IsSet())
        {
            throw new InputException(
                "The demo adds sample tenants and accounts, so it keeps to its own folder. Unset Database:ConnectionString and Broker:Url for it."
            );
        }

        await using WebApplication app = await Server.BuildAsync(Parts.Both, settings, urls, cancellation);
        IReadOnlyList<DemoAccount> accounts = await DemoAccounts.EnsureAsync(app.Services, home, cancellation);
        await app.ListenAsync(cancellation);
        Announce(app, home, accounts);

        // The portal already answers while the data goes in.
        var loader = ActivatorUtilities.CreateInstance<DemoLoader>(
            app.Services,
            ActivatorUtilities.CreateInstance<DemoChampion>(app.Services),
            ActivatorUtilities.CreateInstance<DemoProgramme>(app.Services),
            ActivatorUtilities.CreateInstance<DemoOutlook>(app.Services)
        );
        Caller[] Staff(Role role) =>
            [
                .. accounts
                    .Where(account => account.Role == role)
                    .Select(account => new Caller(account.TenantId, account.Email, account.Role)),
            ];
        Caller[] analysts = Staff(Role.Analyst);
        Caller[] managers = Staff(Role.AccountManager);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, app.Lifetime.ApplicationStopping);
        bool[] areWhole = await Task.WhenAll(
            loader.EnsureAsync(analysts[0], managers[0], first, isFirst: true, stopping.Token),
            loader.EnsureAsync(analysts[1], managers[1], SamplePortfolios.Businesses(now), isFirst: false, stopping.Token)
        );
        if (!stopping.IsCancellationRequested)
        {
            Console.WriteLine(
                areWhole.Contains(false) ? "The sample tenants are only partly set up." : "The sample tenants are ready."
            );
        }

        await app.WaitForShutdownAsync(cancellation);
    }

    private static void Announce(WebApplication app, HomeFolder home, IReadOnlyList<DemoAccount> accounts)
    {
        Console.WriteLine($"LoadForecast is running at {string.Join(" and ", app.Urls)}");
        TextTable.Print(
            ["Email", "Password", "Role"],
            accounts.Select(account => new[] { account.Email, account.Password, account.Role.InWords() })
        );
        Console.WriteLine(
            $"Sign in as an analyst to see a first run, or as an account manager to work a queue. Everything is kept in {InputException.Printable(home.Root)}. Press Ctrl+C to stop."
        );
    }
}
