namespace LoadForecast.Forecasting.Contract;

/// <summary>
/// What models have worked out for a request and its copies. The members of a blend and the variants of an explanation ask much
/// the same. It serves one thread, and holds only a few results.
/// </summary>
public sealed class Workings
{
    private readonly List<object> _kept = [];

    /// <param name="key">All that the result depends on, since a copy of a request may differ in anything.</param>
    public T Of<TKey, T>(TKey key, Func<T> workOut)
        where TKey : IEquatable<TKey>
    {
        foreach (object each in _kept)
        {
            if (each is Kept<TKey, T> kept && kept.Key.Equals(key))
            {
                return kept.Result;
            }
        }

        T result = workOut();
        _kept.Add(new Kept<TKey, T>(key, result));
        return result;
    }

    private sealed record Kept<TKey, T>(TKey Key, T Result);
}
