using LoadForecast.Core.Quality;
using NodaTime;

namespace LoadForecast.Core.Time;

/// <summary>A calendar month in UTC, by which readings are stored and settled.</summary>
/// <param name="Number">Counted from January of the year 0.</param>
public readonly record struct UtcMonth(int Number)
{
    public UtcMonth Next => new(Number + 1);

    public static UtcMonth Of(int year, int month) => new((12 * year) + month - 1);

    public static UtcMonth Of(int step, TimeGrid grid)
    {
        DateTime time = grid.StartOf(step).ToDateTimeUtc();
        return Of(time.Year, time.Month);
    }

    /// <summary>Those that hold any of some steps.</summary>
    public static IEnumerable<UtcMonth> Over(StepRange steps, TimeGrid grid)
    {
        for (UtcMonth month = Of(steps.First, grid); month.FirstStep(grid) < steps.End; month = month.Next)
        {
            yield return month;
        }
    }

    public int FirstStep(TimeGrid grid) => grid.StepFrom(Instant.FromUtc(Number / 12, (Number % 12) + 1, 1, 0, 0));

    public StepRange Steps(TimeGrid grid) => new(FirstStep(grid), Next.FirstStep(grid));
}
