using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Jobs;

internal static class Rounds
{
    /// <summary>Takes a step for each in turn. One's fault keeps none of the later ones waiting, and is thrown at the end.</summary>
    public static async Task EachAsync<T>(this IEnumerable<T> all, Func<T, Task> step, CancellationToken cancellation)
    {
        List<Exception> faults = [];
        foreach (T each in all)
        {
            try
            {
                await step(each);
            }
            catch (Exception fault) when (!cancellation.IsCancellationRequested && !fault.IsOutage())
            {
                faults.Add(fault);
            }
        }

        if (faults is not [])
        {
            throw new AggregateException(faults);
        }
    }
}
