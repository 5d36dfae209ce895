using System.Buffers;

namespace LoadForecast.Models.Tests;

internal static class SharedPool
{
    /// <summary>The kernel borrows its working memory here, so a value that it reads before writing then shows in its results.</summary>
    public static void FillWithNaN()
    {
        float[][] borrowed =
        [
            .. from power in Enumerable.Range(4, 14)
            from copy in Enumerable.Range(0, 32)
            select ArrayPool<float>.Shared.Rent(1 << power),
        ];
        foreach (float[] memory in borrowed)
        {
            Array.Fill(memory, float.NaN);
            ArrayPool<float>.Shared.Return(memory);
        }
    }
}
