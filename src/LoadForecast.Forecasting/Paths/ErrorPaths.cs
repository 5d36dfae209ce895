using LoadForecast.Core;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Paths;

/// <summary>The errors that last for hours or days. Each path borrows the real ones of the same weekdays and season.</summary>
internal sealed class ErrorPaths
{
    private const int WeeksMoved = 4;
    private const int DaysAround = 7;

    private const float DaysOfFading = 2;

    // Standard deviations as shares of the load: for a time of year without readings, and for each unit of Lenders.Season beyond them.
    private const float OfUnseenMonth = 0.04f,
        OfUnseenSeason = 0.12f;

    private readonly Series _errors;
    private readonly int _first;
    private readonly int _firstDay;
    private readonly int _stepsPerDay;

    // By day, and then by path.
    private readonly int[][] _lenders;
    private readonly float[] _strangeness;
    private readonly float[] _offsets;
    private readonly float[] _seasonDraws;

    public ErrorPaths(Series departures, int first, int end, int stepsPerDay, int seed)
    {
        _first = first;
        _firstDay = first / stepsPerDay;
        _stepsPerDay = stepsPerDay;
        Dictionary<int, float> daily = departures
            .Measured()
            .GroupBy(each => each.Step / stepsPerDay, each => each.Value)
            .ToDictionary(day => day.Key, day => day.Average());
        Dictionary<int, float> levels = daily.Keys.ToDictionary(
            day => day,
            day =>
                Enumerable.Sequence(day - DaysAround, day + DaysAround, 1).Where(daily.ContainsKey).Average(near => daily[near])
        );
        _errors = departures.Map(
            (step, departure) => float.IsNaN(departure) ? departure : departure - levels[step / stepsPerDay]
        );

        // The paths are shuffled, lest a year's errors always come with its own weather.
        var random = new Random(Seeds.For(seed, "errors"));
        int[] order = [.. Enumerable.Range(0, LoadPaths.Count)];
        random.Shuffle(order);
        Lenders lenders = Lenders.Of(daily.Keys, stride: 7, WeeksMoved)!;
        int[] days = [.. Enumerable.Sequence(_firstDay, (end - 1) / stepsPerDay, 1)];
        _lenders =
        [
            .. days.Select(day => lenders.For(day, LoadPaths.Count)).Select(each => Array.ConvertAll(order, path => each[path])),
        ];

        _seasonDraws = Draws.Normal(random);
        _strangeness = [.. days.Select(day => Strangeness(day, daily.Keys))];
        HasUnseenSeason = _strangeness.Any(share => share >= OfUnseenMonth);

        // What the lent errors have in common is chance, and is taken out. The last day's error goes on, and fades.
        float latest = _errors.From(_errors.End - stepsPerDay).Mean();
        _offsets = new float[end - first];
        for (int step = first; step < end; step++)
        {
            float sum = 0;
            for (int path = 0; path < LoadPaths.Count; path++)
            {
                sum += Borrowed(path, step);
            }

            _offsets[step - first] =
                (latest * MathF.Exp((_errors.End - step) / (DaysOfFading * stepsPerDay))) - (sum / LoadPaths.Count);
        }
    }

    /// <summary>Whether the span reaches well into a time of year that has no readings.</summary>
    public bool HasUnseenSeason { get; }

    public float At(int path, int step) =>
        Borrowed(path, step) + _offsets[step - _first] + (_strangeness[(step / _stepsPerDay) - _firstDay] * _seasonDraws[path]);

    // The standard deviation that a time of year adds by never having been seen. It grows with how much colder or warmer that is.
    private static float Strangeness(int day, IEnumerable<int> seen)
    {
        double daysAway = seen.Min(other => Math.Abs(Math.IEEERemainder(day - other, Lenders.DaysPerYear)));
        return daysAway <= DaysAround
            ? 0
            : (OfUnseenMonth * Math.Min((float)daysAway / 30, 1))
                + (OfUnseenSeason * seen.Min(other => Math.Abs(Lenders.Season(day) - Lenders.Season(other))));
    }

    private float Borrowed(int path, int step)
    {
        (int day, int slot) = Math.DivRem(step, _stepsPerDay);
        return _errors[(_lenders[day - _firstDay][path] * _stepsPerDay) + slot] is var error && float.IsNaN(error) ? 0 : error;
    }
}
