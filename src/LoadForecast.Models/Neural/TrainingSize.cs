namespace LoadForecast.Models.Neural;

/// <summary>How much work a fit is, as far as the choice of its device goes.</summary>
/// <param name="Units">In its widest layer.</param>
/// <param name="Products">The multiplications of all its forward passes.</param>
internal readonly record struct TrainingSize(int Units, double Products)
{
    // On one core of the kernel, with the way back.
    private const double ProductsPerSecond = 2e10;

    public double CpuSeconds => Products / ProductsPerSecond;
}
