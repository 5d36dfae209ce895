using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Worker.Jobs;

/// <summary>What a job leaves to be written, in the transaction that ends it.</summary>
internal delegate Task JobResult(PlatformDb db);

/// <summary>One attempt at a job, as its handler sees it.</summary>
internal sealed class JobRun(Job job, CancellationToken cancellation)
{
    private (double From, double To) _stretch = job is { LeadId: null, Pass: > 0 } ? (job.Progress, job.Progress) : (0, 1);

    public Job Job => job;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Of the whole job. What is set is a share of the stretch that it was last narrowed to.</summary>
    public double Progress
    {
        get;
        set => field = double.Lerp(_stretch.From, _stretch.To, value);
    } = job.Progress;

    public LearningCurve? Curve { get; private set; }

    public void Narrow(double from, double to)
    {
        _stretch = (from, to);
        Progress = 0;
    }

    /// <summary>For work in small steps on the pool. SQLite's calls never yield, so without this the job would keep a thread from pages.</summary>
    public async Task AdvanceAsync(double progress)
    {
        Progress = progress;
        await Task.Yield();
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Runs a long computation on a thread of its own, which keeps the pool free for pages and heartbeats.</summary>
    public Task<T> ComputeAsync<T>(Func<Work, T> compute, int threads = 1) =>
        Task.Factory.StartNew(
            () =>
                compute(
                    new Work(threads, share => Progress = share, cancellation)
                    {
                        Learning = curve => Curve = curve,
                        MayUseGpu = job.Queue == JobQueues.GpuTraining,
                    }
                ),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
