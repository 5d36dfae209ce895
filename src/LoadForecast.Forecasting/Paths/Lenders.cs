namespace LoadForecast.Forecasting.Paths;

/// <summary>
/// Which known day lends its values to a day of a path. A path follows one earlier year after another, moved by some days.
/// Days are counted in UTC from 1970.
/// </summary>
/// <param name="isKnown">For each day from <paramref name="firstDay"/> on. The first and the last are true.</param>
/// <param name="stride">7 keeps the weekday, and 1 does not.</param>
/// <param name="reach">By how many strides a path may be moved either way.</param>
internal sealed class Lenders(int firstDay, bool[] isKnown, int stride, int reach)
{
    public const double DaysPerYear = 365.2425;

    // It is coldest in the north, and hottest in the south, about so many days into the year.
    private const int Midwinter = 20;

    private readonly int _endDay = firstDay + isKnown.Length;

    // A few weeks of an oldest year would only send its paths to the others.
    private readonly int _years = Math.Max((int)Math.Ceiling((isKnown.Length / DaysPerYear) - 0.1), 1);

    public double KnownYears { get; } = isKnown.Count(known => known) / DaysPerYear;

    /// <summary>Null if no day is known.</summary>
    public static Lenders? Of(IEnumerable<int> knownDays, int stride, int reach)
    {
        HashSet<int> days = [.. knownDays];
        return days.Count == 0
            ? null
            : new Lenders(days.Min(), [.. Enumerable.Sequence(days.Min(), days.Max(), 1).Select(days.Contains)], stride, reach);
    }

    /// <summary>From 1 in the northern midwinter to -1 in its midsummer.</summary>
    public static float Season(int day) => (float)Math.Cos(Math.Tau * (day - Midwinter) / DaysPerYear);

    public bool Knows(int day) => day >= firstDay && day < _endDay && isKnown[day - firstDay];

    /// <summary>The day that each path borrows. The paths take turns at the years, and are spread evenly over the moves.</summary>
    public int[] For(int day, int paths)
    {
        int ahead = (int)Math.Floor((day - _endDay) / DaysPerYear);
        int Lender(int year, int move) =>
            day - (stride * ((int)Math.Round((ahead + _years - year) * DaysPerYear / stride) + move));

        int[] others =
        [
            .. from year in Enumerable.Range(-1, _years + 2)
            from move in Enumerable.Sequence(-reach, reach, 1)
            where Knows(Lender(year, move))
            select Lender(year, move),
        ];
        others = others is [] ? NearestInSeason(day) : others;

        var lenders = new int[paths];
        for (int path = 0; path < paths; path++)
        {
            int own = Lender((((path + ahead) % _years) + _years) % _years, (path * ((2 * reach) + 1) / paths) - reach);
            lenders[path] = Knows(own) ? own : others[(int)(path * 0.6180339887 % 1 * others.Length)];
        }

        return lenders;
    }

    // For a time of year that was never seen. Autumn stands in for spring.
    private int[] NearestInSeason(int day) =>
        [
            .. Enumerable
                .Range(firstDay, isKnown.Length)
                .Where(Knows)
                .OrderBy(known => (day - known) % stride != 0)
                .ThenBy(known => Math.Abs(Season(known) - Season(day)))
                .Take(Math.Min(reach + 1, Math.Max(isKnown.Length / stride, 1))),
        ];
}
