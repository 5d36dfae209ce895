using System.CommandLine;
using LoadForecast.App.Demo;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.App.Hosting;

/// <summary><c>serve</c>, <c>portal</c> and <c>worker</c>, which differ only in the parts that they run.</summary>
internal sealed class ServeCommand : Command
{
    private readonly Parts _parts;
    private readonly Option<string> _urls;
    private readonly Option<string> _home = HomeOption();

    private ServeCommand(Parts parts, string name, string description)
        : base(name, $"{description}\nExample: loadforecast {name} --home /srv/loadforecast")
    {
        _parts = parts;
        _urls = new("--urls")
        {
            Description =
                parts == Parts.Worker
                    ? "Where to answer health checks. Port 0 takes any that is free."
                    : "Where to listen, with semicolons between several addresses.",
            HelpName = "URL",
            DefaultValueFactory = _ => parts == Parts.Worker ? "http://localhost:0" : "http://localhost:5080",
        };
        Array.ForEach([_urls, _home], Add);
        SetAction(RunAsync);
    }

    public static ServeCommand Both() =>
        new(Parts.Both, "serve", "Starts the HTTP API, the portal and a worker in one process, with no sample data.");

    public static ServeCommand Portal() =>
        new(Parts.Portal, "portal", "Starts the HTTP API and the portal, which send their jobs to workers through RabbitMQ.");

    public static ServeCommand Worker() =>
        new(Parts.Worker, "worker", "Starts a worker, which takes imports, training and scoring from RabbitMQ.");

    public static Option<string> HomeOption() =>
        new("--home")
        {
            Description = "The folder for the settings and the embedded database.",
            HelpName = "DIR",
            DefaultValueFactory = _ => HomeFolder.DefaultFor("server"),
        };

    private static async Task RunPortalAsync(
        WebApplication app,
        HomeFolder home,
        SiteSettings site,
        CancellationToken cancellation
    )
    {
        await DemoAccounts.RemoveAsync(app.Services.GetRequiredService<Database>(), home, cancellation);
        string? setUp = await app.Services.GetRequiredService<Invitations>().OfferSetUpAsync(cancellation);
        await app.ListenAsync(cancellation);
        Console.WriteLine($"LoadForecast is running at {string.Join(" and ", app.Urls)}");
        if (setUp is not null)
        {
            string url = site.UrlOf(setUp, app.Urls.First().Replace("0.0.0.0", "localhost"));
            Console.WriteLine($"Make the first platform admin with this link. It works once, for two hours: {url}");
        }

        Console.WriteLine("'loadforecast admin create-tenant NAME' gives a key for its API. Press Ctrl+C to stop.");
    }

    private static async Task RunWorkerAsync(WebApplication app, CancellationToken cancellation)
    {
        await app.ListenAsync(cancellation);
        WorkerNode worker = app.Services.GetRequiredService<WorkerNode>();
        Console.WriteLine(
            $"The worker {worker.Name} is running on {worker.Device}, with {Core.Wording.Count(worker.TrainingSlots, "training slot")}."
        );
        Console.WriteLine($"Its health is at {app.Urls.First()}/health/ready. Press Ctrl+C to stop.");
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Uri[] urls = [.. parsed.GetRequiredValue(_urls).Split(';').Select(Addresses.Url)];
        using var home = new HomeFolder(parsed.GetRequiredValue(_home), isShared: _parts != Parts.Both);
        var settings = new Settings(home);
        await using WebApplication app = await Server.BuildAsync(_parts, settings, urls, cancellation);
        await (
            _parts == Parts.Worker ? RunWorkerAsync(app, cancellation) : RunPortalAsync(app, home, settings.Site, cancellation)
        );
        await app.WaitForShutdownAsync(cancellation);
    }
}
