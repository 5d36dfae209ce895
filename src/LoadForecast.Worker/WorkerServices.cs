using LoadForecast.Platform.Jobs;
using LoadForecast.Worker.DemandResponse;
using LoadForecast.Worker.Groupings;
using LoadForecast.Worker.Imports;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Live;
using LoadForecast.Worker.Meters;
using LoadForecast.Worker.Phasors;
using LoadForecast.Worker.Runs;
using LoadForecast.Worker.Training;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LoadForecast.Worker;

public sealed class WorkerSettings
{
    /// <summary>How many shards train at once, each on one thread. 0 means one per core.</summary>
    public int TrainingSlots { get; set; }
}

public static class WorkerServices
{
    /// <summary>The dispatcher and a worker in this process, joined by MassTransit's in-memory transport.</summary>
    public static IServiceCollection AddEmbeddedWorker(this IServiceCollection services)
    {
        services.AddSingleton<ImportJob>().AddSingleton<TrainingJobs>().AddSingleton<ScoringJob>().AddSingleton<LatestData>();
        services
            .AddSingleton<ForecastJob>()
            .AddSingleton<ReviewJob>()
            .AddSingleton<DriftWatch>()
            .AddSingleton<TrialJob>()
            .AddSingleton<PruningJob>();
        services.AddSingleton<SummaryJob>().AddSingleton<GroupingJob>().AddSingleton<RecordingJob>();
        services.AddSingleton<RankingJobs>().AddSingleton<EventJob>();
        services.Configure<MassTransitHostOptions>(host => host.WaitUntilStarted = true);
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.AddConsumer<JobConsumer>();
            bus.UsingInMemory(
                (context, transport) =>
                {
                    int slots = context.GetRequiredService<IOptions<WorkerSettings>>().Value.TrainingSlots;
                    foreach (
                        (string queue, int limit) in new[]
                        {
                            (JobQueues.Data, 1),
                            (JobQueues.Scoring, 1),
                            (JobQueues.Live, 1),
                            (JobQueues.Analysis, 1),
                            (JobQueues.Training, slots > 0 ? slots : Environment.ProcessorCount),
                        }
                    )
                    {
                        transport.ReceiveEndpoint(queue, endpoint =>
                        {
                            (endpoint.PrefetchCount, endpoint.ConcurrentMessageLimit) = (limit, limit);
                            endpoint.ConfigureConsumeTopology = false;
                            endpoint.ConfigureConsumer<JobConsumer>(context);
                        });
                    }
                }
            );
        });
        return services.AddHostedService<JobDispatcher>().AddHostedService<Clockwork>();
    }
}
