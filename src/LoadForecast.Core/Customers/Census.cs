using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Customers;

/// <summary>
/// When a portfolio's meters reported. It is all that a view needs of the whole portfolio. It names no meter, and those of
/// partitions add up.
/// </summary>
/// <param name="Steps">From the first reading that was looked at to the last.</param>
/// <param name="AnyReading">Where any meter has a reading.</param>
/// <param name="Silences">Of the meters whose leaving nobody would have stated.</param>
public sealed record Census(StepRange Steps, IReadOnlyList<Presence> Meters, StepRange[] AnyReading, Silence[] Silences)
{
    public static Census Join(IEnumerable<Census> partitions)
    {
        Census[] parts = [.. partitions.Where(part => part.Meters.Count > 0)];
        return parts is []
            ? throw new InputException(Dataset.NoReadings)
            : Merged(
                new StepRange(parts.Min(part => part.Steps.First), parts.Max(part => part.Steps.End)),
                parts.SelectMany(part => part.Meters),
                parts.SelectMany(part => part.AnyReading),
                parts.SelectMany(part => part.Silences)
            );
    }

    internal static Census Of(IReadOnlyList<Meter> meters, StepRange steps, LocalCalendar calendar)
    {
        // Another partition's readings may go on for longer, and supply is asked about there too.
        var asked = new StepRange(steps.First, steps.End + (366 * calendar.StepsPerDay));
        Presence[] presences = [.. meters.Select(meter => Presence.Of(meter, asked, calendar))];
        return Merged(
            steps,
            presences,
            presences.SelectMany(meter => meter.Ordinary).Concat(meters.SelectMany(meter => meter.Earlier?.Heard ?? [])),
            meters.Where(meter => !meter.Supply.KnowsEnds).SelectMany(meter => Silence.Of(meter, calendar.StepsPerDay))
        );
    }

    /// <summary>The step up to which at least half of the meters have some kind of reading, going by those before a limit.</summary>
    internal int EndOfMost(int limit, Func<Presence, StepRange[]> readingsOf, int stepsPerDay)
    {
        (int Step, int Meters)[] Ends(IEnumerable<Presence> meters) =>
            [
                .. from alike in meters
                let end = readingsOf(alike).EndBefore(limit)
                where end is not null
                orderby end
                select (end.Value, alike.Meters),
            ];
        int now = Math.Clamp(limit, Steps.First, Steps.End);
        (int Step, int Meters)[] ends = Ends(Meters.Where(alike => alike.Supplied.Cover(now))) is [_, ..] inSupply
            ? inSupply
            : Ends(Meters);
        (int Step, int Meters)[] present =
        [
            .. ends.Where(end => ends[^1].Step - end.Step <= Attendance.DaysUntilLeft * stepsPerDay),
        ];
        int below = present.Sum(end => end.Meters) / 2;
        foreach ((int step, int meters) in present)
        {
            if ((below -= meters) < 0)
            {
                return step;
            }
        }

        return Math.Min(Steps.First, limit);
    }

    private static Census Merged(
        StepRange steps,
        IEnumerable<Presence> meters,
        IEnumerable<StepRange> anyReading,
        IEnumerable<Silence> silences
    ) =>
        new(
            steps,
            [
                .. meters
                    .GroupBy(meter => meter.Pattern())
                    .Select(alike => alike.First() with { Meters = alike.Sum(each => each.Meters) }),
            ],
            Stretches.Of(anyReading.Distinct()),
            [
                .. silences
                    .GroupBy(silence => (silence.First, silence.End))
                    .Select(alike => alike.First() with { Meters = alike.Sum(each => each.Meters) }),
            ]
        );
}
