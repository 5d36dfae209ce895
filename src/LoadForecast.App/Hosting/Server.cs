using LoadForecast.Core;
using LoadForecast.Models;
using LoadForecast.Models.Neural;
using LoadForecast.Platform;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal;
using LoadForecast.Worker;
using MassTransit;
using Microsoft.AspNetCore.DataProtection;

namespace LoadForecast.App.Hosting;

[Flags]
internal enum Parts
{
    Portal = 1,
    Worker = 2,
    Both = Portal | Worker,
}

/// <summary>Wires a process: the portal, a worker or both, on the database and the broker that its settings name.</summary>
internal static partial class Server
{
    public static async Task<WebApplication> BuildAsync(
        Parts parts,
        Settings settings,
        Uri[] urls,
        CancellationToken cancellation
    )
    {
        if (parts != Parts.Both && !settings.Broker.IsSet())
        {
            throw new InputException(
                "Portals and workers that run apart need RabbitMQ. Set Broker:Url, or run both in one process with 'loadforecast serve'."
            );
        }

        // With a database of its own, a worker would look healthy and drop every message.
        if (parts != Parts.Both && settings.Database.IsEmbedded())
        {
            throw new InputException(
                "Portals and workers that run apart need a database server in common. Set Database:ConnectionString and Database:Provider."
            );
        }

        // The portal only asks how long models take, and must not load libtorch to look for a GPU.
        TrainingDevice.Use(parts.HasFlag(Parts.Worker) ? settings.Worker.Device : "cpu");
        await settings.Broker.CheckAsync(cancellation);
        Database database = await settings.OpenDatabaseAsync(cancellation);

        // The empty builder ignores ASPNETCORE_ variables and Kestrel's settings, either of which could open other addresses.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().UseStaticWebAssets();
        settings.AddTo(builder.Services);
        builder.AddTelemetry(settings, parts);
        SecretKey secret = settings.ReadSecretKey();
        builder
            .Services.AddPlatform(database, Catalogue.All)
            .AddSingleton(secret)
            .AddRouting()
            .AddJobs(parts, settings.Broker)
            .AddHealth(settings.Broker, new DiskCheck(database, settings.EmbeddedFolder));
        if (parts.HasFlag(Parts.Portal))
        {
            builder.Services.AddHostFiltering(filter => filter.AllowedHosts = AllowedHosts(urls, settings.Site));

            builder
                .Services.AddDataProtection()
                .SetApplicationName("LoadForecast")
                .AddKeyManagementOptions(keys => keys.XmlRepository = new CookieKeys(database, secret));
            builder.Services.AddPortal(settings.SingleSignOn);
        }

        WebApplication app = builder.Build();
        if (TrainingDevice.Warning is { } warning)
        {
            LogUnusedGpu(app.Logger, warning);
        }

        if (parts.HasFlag(Parts.Portal))
        {
            await app
                .Services.GetRequiredService<StoredSecrets>()
                .PrepareAsync(secret, isAlone: !settings.Broker.IsSet(), cancellation);
            app.UseHostFiltering();
            app.MapPortal();
        }

        app.MapHealth();
        foreach (Uri url in urls)
        {
            string host = url is { Host: "localhost", Port: 0 } ? "127.0.0.1" : url.Host;
            app.Urls.Add($"http://{host}:{url.Port}");
        }

        if (!settings.Broker.IsSet())
        {
            await app.Services.GetRequiredService<JobLedger>().RecoverAllAsync(cancellation);
        }

        return app;
    }

    private static IServiceCollection AddJobs(this IServiceCollection services, Parts parts, BrokerSettings broker)
    {
        if (!broker.IsSet())
        {
            return services.AddEmbeddedWorker();
        }

        _ = parts.HasFlag(Parts.Worker)
            ? services.AddWorker(bus =>
                bus.UsingRabbitMq((context, transport) => WorkerServices.ReceiveJobs(context, broker.Connect(transport)))
            )
            : services.AddJobBus(bus => bus.UsingRabbitMq((_, transport) => broker.Connect(transport)));
        return parts.HasFlag(Parts.Portal) ? services.AddHostedService<PeriodicTasks>() : services;
    }

    // Another site's name must not be made to lead to a server that is meant for this machine alone.
    private static string[] AllowedHosts(Uri[] urls, SiteSettings site) =>
        urls.All(url => url.IsLoopback)
            ?
            [
                "localhost",
                "127.0.0.1",
                "[::1]",
                .. urls.Select(url => url.Host),
                site.PublicUrl == "" ? "localhost" : new Uri(site.PublicUrl).IdnHost,
            ]
            : ["*"];

    [LoggerMessage(LogLevel.Warning, "{Reason} Setting Worker:Device to cpu ends this warning.")]
    private static partial void LogUnusedGpu(ILogger log, string reason);
}
