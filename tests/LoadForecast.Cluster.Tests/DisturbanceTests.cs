using LoadForecast.Platform.Jobs;
using MassTransit;
using RabbitMQ.Client;

namespace LoadForecast.Cluster.Tests;

[CollectionDefinition]
public sealed class OnCluster : ICollectionFixture<RunningCluster>;

/// <summary>Whatever happens in the middle of a run, it ends once, with the forecasts of an undisturbed run.</summary>
[Collection<OnCluster>]
public class DisturbanceTests(RunningCluster cluster)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private LocalCluster Parts => cluster.Parts;

    [Fact]
    public Task A_worker_is_killed() =>
        SurviveAsync(async run =>
        {
            (Job shard, string worker) = await FreezeOneAsync(run);
            await Parts.SignalAsync(worker, "KILL");
            Assert.Equal(1, (await MovedAsync(run, shard)).Losses);
            await Parts.DoAsync($"start {worker}");
        });

    [Fact]
    public Task A_worker_freezes_and_wakes_after_its_job_has_moved() =>
        SurviveAsync(async run =>
        {
            (Job shard, string worker) = await FreezeOneAsync(run);
            try
            {
                await MovedAsync(run, shard);
            }
            finally
            {
                await Parts.SignalAsync(worker, "CONT");
            }

            await Processes.UntilAsync(() => Task.FromResult(Parts.LogOf(worker).Contains($"{shard.Id}")));
        });

    [Fact]
    public Task The_broker_restarts() => RestartAsync("broker", () => HealthAsync("200 Degraded"));

    [Fact]
    public async Task The_database_restarts_and_pages_say_so_meanwhile()
    {
        WebUser user = await cluster.Client.NewUserAsync("viewer");

        await RestartAsync("database", async () =>
        {
            await HealthAsync("503 Unhealthy");
            Answer page = await user.SendAsync("GET /account");
            Assert.Equal((503, "text/html"), (page.Status, page.Type));
            Assert.Contains("The database cannot be reached", page.Text);
        });
    }

    [Fact]
    public async Task The_portal_restarts_and_its_users_stay_signed_in()
    {
        WebUser user = await cluster.Client.NewUserAsync("viewer");

        await RestartAsync("portal", () => Task.CompletedTask);

        Assert.Equal(200, (await user.SendAsync("GET /account")).Status);
    }

    [Fact]
    public async Task The_queues_are_wiped()
    {
        await using IConnection connection = await new ConnectionFactory { Uri = Parts.BrokerUrl }.CreateConnectionAsync(Token);
        await using IChannel channel = await connection.CreateChannelAsync(cancellationToken: Token);

        await SurviveAsync(async run =>
        {
            await run.FittingAsync();
            await Processes.UntilAsync(async () => await channel.QueuePurgeAsync(JobQueues.Training, Token) > 0);
            foreach (string queue in JobQueues.All)
            {
                await channel.QueueDeleteAsync(queue, cancellationToken: Token);
            }
        });
    }

    [Fact]
    public async Task Messages_come_twice_and_too_early()
    {
        IBusControl bus = Bus.Factory.CreateUsingRabbitMq(transport => transport.Host(Parts.BrokerUrl));
        await bus.StartAsync(Token);

        ShardedRun ended = await SurviveAsync(async run =>
        {
            await run.FittingAsync();
            foreach (Job job in await run.JobsAsync())
            {
                ISendEndpoint queue = await bus.GetSendEndpoint(
                    new Uri($"queue:{JobQueues.For(job.Kind, isNeural: false, isPart: false, [])}")
                );
                await queue.SendBatch([new JobMessage(job.TenantId, job.Id), new JobMessage(job.TenantId, job.Id)], Token);
            }

            await bus.StopAsync(Token);
        });

        // A busy machine may let a worker fall silent, which is no fault of the messages.
        Assert.All(await ended.JobsAsync(), job => Assert.Equal(1, job.Attempt - job.Losses - job.Retries));
    }

    [Fact]
    public async Task A_worker_hands_its_job_back_on_SIGTERM_and_a_cancelled_run_frees_the_slots()
    {
        ShardedRun endless = await cluster.StartRunAsync(epochs: 1000);
        Job shard = await endless.FittingAsync();
        string worker = await cluster.WorkerOfAsync(shard);

        await Parts.DoAsync($"stop {worker}");

        Job handedBack = (await endless.JobsAsync()).Single(job => job.Id == shard.Id);
        Assert.True(handedBack.State == JobState.Queued || handedBack.Attempt > shard.Attempt);
        Assert.Equal(0, handedBack.Losses);

        await Parts.DoAsync($"start {worker}");
        await cluster.Client.DoAsync($"POST /runs/{endless.Id}/cancel");
        await SurviveAsync(_ => Task.CompletedTask);
    }

    private static async Task<Job> MovedAsync(ShardedRun run, Job shard)
    {
        Job now = shard;
        await Processes.UntilAsync(async () =>
            (now = (await run.JobsAsync()).Single(job => job.Id == shard.Id)).Attempt > shard.Attempt
        );
        return now;
    }

    private async Task<ShardedRun> SurviveAsync(Func<ShardedRun, Task> disturb)
    {
        ShardedRun run = await cluster.StartRunAsync();
        await disturb(run);
        Assert.Equal(cluster.Forecasts, await run.ForecastsAsync(cluster.Client));
        return run;
    }

    private Task<ShardedRun> RestartAsync(string part, Func<Task> meanwhile) =>
        SurviveAsync(async run =>
        {
            await run.FittingAsync();
            await Parts.DoAsync($"stop {part}");
            try
            {
                await meanwhile();
            }
            finally
            {
                await Parts.DoAsync($"start {part}");
            }

            await HealthAsync("200 Healthy");
        });

    private Task HealthAsync(string expected) =>
        Processes.UntilAsync(async () =>
            await new WebUser(Parts.Url).SendAsync("GET /health/ready") is var answer
            && $"{answer.Status} {answer.Text}" == expected
        );

    // A shard may end before the signal comes, and then another is tried.
    private async Task<(Job Shard, string Worker)> FreezeOneAsync(ShardedRun run)
    {
        while (true)
        {
            Job shard = await run.FittingAsync();
            string worker = await cluster.WorkerOfAsync(shard);
            await Parts.SignalAsync(worker, "STOP");
            if ((await run.JobsAsync()).Exists(job => job.Id == shard.Id && job.State == JobState.Running))
            {
                return (shard, worker);
            }

            await Parts.SignalAsync(worker, "CONT");
        }
    }
}
