using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>What the meters with a past add up to at one step.</summary>
/// <param name="Doubled">How many read over twice their usual.</param>
/// <param name="Multiples">The sum of each one's reading over its usual.</param>
/// <param name="FlippedKwh">The usual load of those that are negative and are not known to export.</param>
public record struct StepTotal(int Meters, int Doubled, double Multiples, double UsualKwh, double FlippedKwh)
{
    // So that a few meters cannot lift the level, however high they read.
    private const float LargestMultiple = 20;

    /// <summary>How many times its usual the mean meter reads. It holds while meters come and go.</summary>
    public readonly double Level => Multiples / Meters;

    public void Add(float multiple, float usual)
    {
        Meters++;
        Doubled += multiple > 2 ? 1 : 0;
        Multiples += multiple < LargestMultiple ? multiple : LargestMultiple;
        UsualKwh += usual;
    }

    public readonly StepTotal Plus(StepTotal other) =>
        new(
            Meters + other.Meters,
            Doubled + other.Doubled,
            Multiples + other.Multiples,
            UsualKwh + other.UsualKwh,
            FlippedKwh + other.FlippedKwh
        );
}

/// <summary>
/// Goes through the portfolio's total, and finds the steps that a whole file has got wrong. One home's reading may well be ten times
/// its last, or negative under a new roof, so no meter's own past can show this.
/// </summary>
internal sealed class TotalCheck(TimeGrid grid)
{
    private const int FewestMeters = 3;
    private const int MostDaysHeld = 7;

    private const double FarAbove = 4.5;
    private const double StillAbove = 2;
    private const double FlippedShare = 0.2;

    private readonly int _day = grid.StepsPerDay;
    private readonly int _hour = 60 / grid.Minutes;

    private readonly Dictionary<int, double> _levels = [];
    private readonly List<SuspectSteps> _found = [];

    public void Take(int step, StepTotal total, bool isAccepted)
    {
        if (total.Meters < FewestMeters)
        {
            return;
        }

        SuspectSteps? open = _found is [.., var last] && step - last.Range.End <= 2 * _hour ? last : null;
        HoldReason? reason =
            isAccepted ? null
            : total.FlippedKwh > FlippedShare * total.UsualKwh ? HoldReason.Negative
            : IsTooHigh(step, total, hasBegun: open?.Reason == HoldReason.TooHigh) ? HoldReason.TooHigh
            : null;
        if (reason is null)
        {
            _levels[step] = total.Level;
        }
        else if (open?.Reason != reason)
        {
            _found.Add(new SuspectSteps(new StepRange(step, step + 1), reason.Value));
        }
        else
        {
            _found[^1] = open! with { Range = open.Range with { End = step + 1 } };
        }
    }

    /// <summary>What goes on for longer than a week is left to each meter's own check, which can learn it.</summary>
    public SuspectSteps[] FirstWeeks() =>
        [
            .. _found.Select(steps =>
                steps with
                {
                    Range = steps.Range with { End = Math.Min(steps.Range.End, steps.Range.First + (MostDaysHeld * _day)) },
                }
            ),
        ];

    private bool IsTooHigh(int step, StepTotal total, bool hasBegun)
    {
        if (!hasBegun && 2 * total.Doubled <= total.Meters)
        {
            return false;
        }

        double[] earlier =
        [
            .. from days in Enumerable.Range(1, MeterPast.RecentDays)
            where _levels.ContainsKey(step - (days * _day))
            select Enumerable.Range(step - (days * _day) - _hour, (2 * _hour) + 1).Max(_levels.GetValueOrDefault),
        ];
        return earlier.Length >= MeterPast.FewestDays && total.Level > (hasBegun ? StillAbove : FarAbove) * earlier.Max();
    }
}
