using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace LoadForecast.Core;

/// <summary>How a long computation may use the machine, where it reports the share done, and what stops it.</summary>
public sealed record Work(int Threads = 1, Action<double>? Progress = null, CancellationToken Cancellation = default)
{
    /// <summary>The same work, reporting into a part of this one's progress.</summary>
    public Work Part(double from, double to) => this with { Progress = share => Progress?.Invoke(from + (share * (to - from))) };

    public void Report(double share)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(share);
    }

    /// <summary>Maps the items side by side, each on one thread and the heaviest first. Results keep the items' order.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, double> weight, Func<T, Work, TResult> map)
    {
        var results = new TResult[items.Count];
        double[] weights = [.. items.Select(item => Math.Max(weight(item), 1))];
        var shares = new double[items.Count];
        double total = weights.Sum(),
            done = 0;

        void Advance(int index, double share)
        {
            lock (shares)
            {
                done += (share - shares[index]) * weights[index];
                shares[index] = share;
                Report(Math.Min(done / total, 1));
            }
        }

        var order = Partitioner.Create(
            Enumerable.Range(0, items.Count).OrderByDescending(index => weights[index]),
            EnumerablePartitionerOptions.NoBuffering
        );
        try
        {
            Parallel.ForEach(
                order,
                new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
                index =>
                {
                    results[index] = map(items[index], new Work(1, share => Advance(index, share), Cancellation));
                    Advance(index, 1);
                }
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
