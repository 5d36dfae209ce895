using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Customers;

/// <summary>A run of steps for which some meters have no reading.</summary>
/// <param name="End">The step of their next reading, or <see cref="int.MaxValue"/> if there is none.</param>
public readonly record struct Silence(int First, int End, int Meters = 1)
{
    /// <summary>So many days behind the others, a meter is only late. Late readings fill their gap, so the past cannot show how usual they are.</summary>
    public const int DaysOfGrace = 2;

    internal static IEnumerable<Silence> Of(Meter meter, int stepsPerDay)
    {
        StepRange[] heard = Stretches.Of(meter.HeardRuns(), closing: DaysOfGrace * stepsPerDay);
        return heard.Select((run, at) => new Silence(run.End, at + 1 < heard.Length ? heard[at + 1].First : int.MaxValue));
    }
}
