using System.Data.Common;
using System.Net.Sockets;
using LoadForecast.Core;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Models;
using LoadForecast.Platform;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal;
using LoadForecast.Worker;
using Microsoft.AspNetCore.DataProtection;

namespace LoadForecast.App.Hosting;

/// <summary>The portal and a worker in one process, on SQLite, reachable from this machine only.</summary>
internal static class EmbeddedServer
{
    public static Uri LoopbackUrl(string text)
    {
        const string Example = "Give one like http://127.0.0.1:5080.";
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? url) || url is not { Scheme: "http", PathAndQuery: "/" })
        {
            throw new InputException(
                $"The address {InputException.Quote(text)} must start with http:// and name only a host and a port. {Example}"
            );
        }

        return url.IsLoopback
            ? url
            : throw new InputException(
                $"The demo listens on this machine only, so its address cannot be {InputException.Quote(text)}. {Example}"
            );
    }

    public static async Task<WebApplication> BuildAsync(HomeFolder home, Uri[] urls, CancellationToken cancellation)
    {
        // The empty builder ignores ASPNETCORE_ variables and Kestrel's settings, either of which could open other addresses.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.AddSettings(home);
        builder
            .Logging.AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.WebHost.UseKestrelCore().UseStaticWebAssets();
        builder.Services.AddHostFiltering(filter =>
            filter.AllowedHosts = ["localhost", "127.0.0.1", "[::1]", .. urls.Select(url => url.Host)]
        );
        builder
            .Services.AddDataProtection()
            .SetApplicationName("LoadForecast")
            .PersistKeysToFileSystem(new DirectoryInfo(home.PathOf("keys")));

        Database database = await OpenAsync(home.PathOf("loadforecast.db"), cancellation);
        builder.Services.AddPlatform(database, Catalogue.All).AddEmbeddedWorker().AddPortal();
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

    private static async Task<Database> OpenAsync(string file, CancellationToken cancellation)
    {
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
