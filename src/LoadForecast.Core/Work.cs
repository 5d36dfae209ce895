using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace LoadForecast.Core;

/// <summary>How a long computation may use the machine, where it reports the share done, and what stops it.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to release unless its wait handle is asked for."
)]
public sealed record Work(int Threads = 1, Action<double>? Progress = null, CancellationToken Cancellation = default)
{
    // Maps within maps share these, so that one large group can use the threads that the others have finished with.
    private readonly SemaphoreSlim _idleThreads = new(Threads - 1);

    public int Threads { get; } = Threads;

    /// <summary>Hears of a network's losses so far, each time that it has one more.</summary>
    public Action<LearningCurve>? Learning { get; init; }

    /// <summary>Whether a fit that is worth a GPU may take one. Several would crowd it, so a worker allows only its GPU slot.</summary>
    public bool MayUseGpu { get; init; } = true;

    /// <summary>The same work, reporting into a part of this one's progress.</summary>
    public Work Part(double from, double to) => this with { Progress = share => Progress?.Invoke(from + (share * (to - from))) };

    public void Report(double share)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(share);
    }

    public void Report(IReadOnlyList<EpochLoss> losses) => Learning?.Invoke(LearningCurve.Of(losses));

    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, Work, TResult> map) => Map(items, _ => 1, map);

    /// <summary>Maps the items side by side, the heaviest first. Results keep the items' order.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, double> weight, Func<T, Work, TResult> map)
    {
        var results = new TResult[items.Count];
        double[] weights = [.. items.Select(item => Math.Max(weight(item), 1))];
        int[] order = [.. Enumerable.Range(0, items.Count).OrderByDescending(index => weights[index])];
        var shares = new double[items.Count];
        double total = weights.Sum();
        double done = 0;

        void Advance(int index, double share)
        {
            lock (shares)
            {
                done += (share - shares[index]) * weights[index];
                shares[index] = share;
                Report(Math.Min(done / total, 1));
            }
        }

        Share(items.Count, turn =>
        {
            int index = order[turn];
            Cancellation.ThrowIfCancellationRequested();
            results[index] = map(items[index], this with { Progress = share => Advance(index, share) });
            Advance(index, 1);
        });
        return results;
    }

    // The calling thread takes turns itself, and is joined by any thread that falls idle before the last turn is taken.
    private void Share(int turns, Action<int> take)
    {
        int next = -1;
        int taking = 0;
        ExceptionDispatchInfo? failure = null;
        using var allTaken = new CancellationTokenSource();

        void TakeTurns()
        {
            Interlocked.Increment(ref taking);
            try
            {
                for (int turn; failure is null && (turn = Interlocked.Increment(ref next)) < turns; )
                {
                    take(turn);
                }
            }
            catch (Exception cause)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(cause), null);
            }

            Interlocked.Decrement(ref taking);
        }

        Task[] helpers =
        [
            .. Enumerable.Range(0, Math.Max(Math.Min(Threads, turns) - 1, 0)).Select(_ => Help(TakeTurns, allTaken.Token)),
        ];
        TakeTurns();
        allTaken.Cancel();

        // While a helper is still at its last turn, this thread's place is free for others.
        bool lends = Volatile.Read(ref taking) > 0;
        if (lends)
        {
            _idleThreads.Release();
        }

        Task.WaitAll(helpers, CancellationToken.None);
        if (lends)
        {
            _idleThreads.Wait(CancellationToken.None);
        }

        failure?.Throw();
    }

    private Task Help(Action takeTurns, CancellationToken allTaken) =>
        Task.Factory.StartNew(
            () =>
            {
                try
                {
                    _idleThreads.Wait(allTaken);
                }
                catch (OperationCanceledException)
                {
                    return;
                }

                takeTurns();
                _idleThreads.Release();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
