using System.Collections.Concurrent;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Operations;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

public class FaultTests : TestPlatform
{
    private readonly ConcurrentQueue<Action> _mishaps = [];

    protected override ModelCatalogue Models => new([Catalogue.All.Entry("week-mean", Horizon.Day).Family, new Faulty(_mishaps)]);

    [Fact]
    public async Task A_passing_fault_is_retried()
    {
        Job shard = await FitAsync(new TimeoutException(), new InvalidOperationException("Wrapped.", new IOException()));

        Assert.Equal((JobState.Succeeded, 3, 0), (shard.State, shard.Attempt, shard.Losses));
    }

    [Fact]
    public async Task Any_other_fails_at_once_and_a_platform_admin_can_start_its_entry_again()
    {
        Job shard = await FitAsync(new InvalidOperationException("A bug."));
        Assert.Equal((JobState.Failed, JobFailure.Fault, 1), (shard.State, shard.Failure, shard.Attempt));

        await Get<JobRetries>().RetryAsync(new Caller(null, "root@platform.example", Role.PlatformAdmin), shard.Id, Token);
        await IdleAsync();

        await using PlatformDb db = Open();
        Assert.NotNull((await db.RunEntries.SingleAsync(entry => entry.Id == shard.SubjectId, Token)).Report);
    }

    [Fact]
    public async Task A_cancel_frees_the_slot_of_a_step_that_cannot_be_interrupted()
    {
        var stuck = new TaskCompletionSource();
        _mishaps.Enqueue(stuck.Task.Wait);
        await UploadAsync(Synthetic.Homes(1, 35).ToCsv());
        await IdleAsync();
        Guid cancelled = await StartRunAsync(Horizon.Day, "last-week");
        await UntilAsync(() => Task.FromResult(_mishaps.IsEmpty));

        await Get<RunLauncher>().CancelAsync(Analyst, cancelled, Token);
        Guid next = await StartRunAsync(Horizon.Day, "last-week");
        await IdleAsync();

        stuck.SetResult();
        Assert.Equal(JobState.Succeeded, (await Get<RunReports>().GetAsync(Analyst, next, Token)).State);
    }

    protected override void Configure(IServiceCollection services) =>
        services
            .AddEmbeddedWorker()
            .Configure<JobSettings>(jobs => jobs.RetrySeconds = 1)
            .Configure<WorkerSettings>(worker => worker.TrainingSlots = 1);

    private async Task<Job> FitAsync(params Exception[] faults)
    {
        Array.ForEach(faults, fault => _mishaps.Enqueue(() => throw fault));
        await UploadAsync(Synthetic.Homes(1, 35).ToCsv());
        await IdleAsync();
        await StartRunAsync(Horizon.Day, "last-week");
        await IdleAsync();
        await using PlatformDb db = Open();
        Guid entry = (await db.RunEntries.SingleAsync(each => each.Model == "last-week", Token)).Id;
        return await db.Jobs.SingleAsync(job => job.SubjectId == entry && job.Kind == JobKind.Fit, Token);
    }

    private sealed class Faulty(ConcurrentQueue<Action> mishaps) : IModelFamily
    {
        private readonly IModelFamily _sound = Catalogue.All.Entry("last-week", Horizon.Day).Family;

        public ModelDescriptor Descriptor => _sound.Descriptor;

        public IFittedModel Fit(FitRequest request)
        {
            if (mishaps.TryDequeue(out Action? mishap))
            {
                mishap();
            }

            return _sound.Fit(request);
        }

        public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
            _sound.Load(reader, options, spec);
    }
}
