namespace LoadForecast.Core.Quality;

/// <summary>What some meters' readings at one step add up to.</summary>
/// <param name="Staying">Those that are not about to leave.</param>
public record struct StepTally(int Step, int Meters, int Staying, int Suspects, int TooHigh, double DroppedKwh, bool IsAccepted)
{
    internal StepTotal Total;

    internal readonly StepTally Plus(StepTally other) =>
        new(
            other.Step,
            Meters + other.Meters,
            Staying + other.Staying,
            Suspects + other.Suspects,
            TooHigh + other.TooHigh,
            DroppedKwh + other.DroppedKwh,
            IsAccepted || other.IsAccepted
        )
        {
            Total = Total.Plus(other.Total),
        };
}
