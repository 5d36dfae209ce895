using LoadForecast.Models.Neural;
using LoadForecast.Platform.Jobs;
using LoadForecast.Worker.DemandResponse;
using LoadForecast.Worker.Erasures;
using LoadForecast.Worker.Groupings;
using LoadForecast.Worker.Imports;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Live;
using LoadForecast.Worker.Meters;
using LoadForecast.Worker.Outlooks;
using LoadForecast.Worker.Partitions;
using LoadForecast.Worker.Phasors;
using LoadForecast.Worker.Runs;
using LoadForecast.Worker.Training;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LoadForecast.Worker;

public static class WorkerServices
{
    /// <summary>The schedule, the dispatcher and a worker in this process, joined by MassTransit's in-memory transport.</summary>
    public static IServiceCollection AddEmbeddedWorker(this IServiceCollection services) =>
        services.AddWorker(bus => bus.UsingInMemory(ReceiveJobs)).AddHostedService<PeriodicTasks>();

    /// <param name="useTransport">Must call <see cref="ReceiveJobs"/>.</param>
    public static IServiceCollection AddWorker(
        this IServiceCollection services,
        Action<IBusRegistrationConfigurator> useTransport
    )
    {
        services.AddSingleton<ImportJob>().AddSingleton<TrainingJobs>().AddSingleton<ScoringJob>().AddSingleton<FitJob>();
        services.AddSingleton<PassRunner>().AddSingleton<SharedReads>().AddSingleton<Trainees>().AddSingleton<CompactionJob>();
        services
            .AddSingleton<ForecastJob>()
            .AddSingleton<ReviewJob>()
            .AddSingleton<DriftWatch>()
            .AddSingleton<TrialJob>()
            .AddSingleton<PruningJob>();
        services.AddSingleton<SummaryJob>().AddSingleton<GroupingJob>().AddSingleton<RecordingJob>().AddSingleton<OutlookJobs>();
        services.AddSingleton<RankingJobs>().AddSingleton<EventJob>().AddSingleton<FileClearingJob>();
        services.AddSingleton<JobHandlers>().AddSingleton(NewNode).AddHostedService<Presence>();
        return services.AddJobBus(bus =>
        {
            bus.AddConsumer<JobConsumer>();
            useTransport(bus);
        });
    }

    /// <summary>Takes only as many of each queue's messages as there are slots, so that the rest are left for other workers.</summary>
    public static void ReceiveJobs(IBusRegistrationContext context, IReceiveConfigurator transport)
    {
        WorkerNode worker = context.GetRequiredService<WorkerNode>();
        foreach (string queue in JobQueues.All.Where(queue => worker.SlotsOn(queue) > 0))
        {
            transport.ReceiveEndpoint(queue, endpoint =>
            {
                (endpoint.PrefetchCount, endpoint.ConcurrentMessageLimit) = (worker.SlotsOn(queue), worker.SlotsOn(queue));
                endpoint.ConfigureConsumeTopology = false;
                endpoint.PublishFaults = false;

                // The job's row says what is still to do, so no message is worth keeping.
                endpoint.DiscardFaultedMessages();
                endpoint.DiscardSkippedMessages();
                endpoint.ConfigureConsumer<JobConsumer>(context);
            });
        }
    }

    private static WorkerNode NewNode(IServiceProvider services)
    {
        WorkerSettings settings = services.GetRequiredService<IOptions<WorkerSettings>>().Value;
        return new WorkerNode
        {
            Name = settings.Name == "" ? Environment.MachineName : settings.Name,
            Device = TrainingDevice.Name,
            TrainingSlots = settings.TrainingSlots > 0 ? settings.TrainingSlots : Environment.ProcessorCount,
            StartedAt = services.GetRequiredService<TimeProvider>().GetUtcNow().UtcDateTime,
        };
    }
}
