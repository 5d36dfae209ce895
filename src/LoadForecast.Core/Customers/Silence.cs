namespace LoadForecast.Core.Customers;

/// <summary>A run of steps for which a meter has no reading.</summary>
/// <param name="End">The step of its next reading, or <see cref="int.MaxValue"/> if there is none.</param>
internal readonly record struct Silence(int First, int End)
{
    /// <summary>So many days behind the others, a meter is only late. Late readings fill their gap, so the past cannot show how usual they are.</summary>
    public const int DaysOfGrace = 2;
}
