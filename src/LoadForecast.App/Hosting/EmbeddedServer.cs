using System.Data.Common;
using System.Net.Sockets;
using LoadForecast.Core;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Models;
using LoadForecast.Platform;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal;
using LoadForecast.Portal.Accounts;
using LoadForecast.Worker;
using Microsoft.AspNetCore.DataProtection;

namespace LoadForecast.App.Hosting;

/// <summary>The portal and a worker in one process, on SQLite.</summary>
internal static class EmbeddedServer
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

    public static async Task<WebApplication> BuildAsync(HomeFolder home, Uri[] urls, CancellationToken cancellation)
    {
        // The empty builder ignores ASPNETCORE_ variables and Kestrel's settings, either of which could open other addresses.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        (SiteSettings site, SingleSignOnSettings provider) = builder.AddSettings(home);
        builder
            .Logging.AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.WebHost.UseKestrelCore().UseStaticWebAssets();

        // Another site's name must not be made to lead to a server that is meant for this machine alone.
        builder.Services.AddHostFiltering(filter =>
            filter.AllowedHosts = urls.All(url => url.IsLoopback)
                ?
                [
                    "localhost",
                    "127.0.0.1",
                    "[::1]",
                    .. urls.Select(url => url.Host),
                    site.PublicUrl == "" ? "localhost" : new Uri(site.PublicUrl).IdnHost,
                ]
                : ["*"]
        );
        builder
            .Services.AddDataProtection()
            .SetApplicationName("LoadForecast")
            .PersistKeysToFileSystem(new DirectoryInfo(home.PathOf("keys")));

        Database database = await OpenAsync(home, cancellation);
        builder.Services.AddPlatform(database, Catalogue.All).AddEmbeddedWorker().AddPortal(provider);
        WebApplication app = builder.Build();
        app.UseHostFiltering();
        app.MapPortal();
        foreach (Uri url in urls)
        {
            app.Urls.Add($"http://{(url is { Host: "localhost", Port: 0 } ? "127.0.0.1" : url.Host)}:{url.Port}");
        }

        await app.Services.GetRequiredService<JobLedger>().RecoverAllAsync(cancellation);
        return app;
    }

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

    public static async Task<Database> OpenAsync(HomeFolder home, CancellationToken cancellation)
    {
        string file = home.PathOf("loadforecast.db");
        try
        {
            Database database = SqliteDatabase.At(file);
            await database.MigrateAsync(cancellation);
            return database;
        }
        catch (DbException cause)
        {
            throw new InputException(
                $"{file} cannot be opened ({cause.Message}) Restore it from a backup, or choose another folder with --home.",
                cause
            );
        }
    }
}
