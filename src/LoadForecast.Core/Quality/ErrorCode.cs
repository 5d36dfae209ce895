using System.Collections.Frozen;

namespace LoadForecast.Core.Quality;

/// <summary>The numbers that meters and their systems send when they have no value.</summary>
public static class ErrorCode
{
    /// <summary>No smaller number <see cref="Is"/> one.</summary>
    internal const float Smallest = 16777.215f;

    private static readonly FrozenSet<float> Sentinels =
    [
        .. from digits in Enumerable.Range(3, 5)
        from decimals in Enumerable.Range(0, 4)
        let nines = (float)((Math.Pow(10, digits) - 1) / Math.Pow(10, decimals))
        where nines > 99.9f
        select nines,
        32767,
        32768,
        65535,
    ];

    /// <summary>The ends of 32-bit and 24-bit counters of Wh.</summary>
    public static bool Is(float kwh) =>
        Math.Abs(kwh) is >= Smallest and (4294967.295f or 2147483.647f or Smallest or 4294967295f or 2147483647f);

    /// <summary>All nines, or the end of a 16-bit counter. A large meter may really read these.</summary>
    internal static bool MayBe(float kwh) => Sentinels.Contains(Math.Abs(kwh));
}
