using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Platform.Jobs;

public static class JobBus
{
    /// <summary>A dispatcher on a transport, with any consumers.</summary>
    public static IServiceCollection AddJobBus(
        this IServiceCollection services,
        Action<IBusRegistrationConfigurator> configure
    ) =>
        services
            .Configure<MassTransitHostOptions>(host =>
                (host.WaitUntilStarted, host.StopTimeout) = (true, TimeSpan.FromSeconds(15))
            )
            .AddMassTransit(bus =>
            {
                bus.DisableUsageTelemetry();
                configure(bus);
            })
            .AddHostedService<JobDispatcher>();
}
