using System.Numerics;
using LoadForecast.Core;

namespace LoadForecast.Forecasting.Paths;

/// <summary>What a scenario assumes of the weather.</summary>
/// <param name="Year">Every day gets the weather of its date in this year.</param>
/// <param name="WinterC">Added to the temperature of the three coldest months.</param>
internal readonly record struct AssumedWeather(int? Year = null, float WinterC = 0, float SummerC = 0);

/// <summary>Where a path's weather of one step comes from.</summary>
/// <param name="Step">Of the history.</param>
/// <param name="WarmerC">Added to its temperature, and to each of the smoothed values of that.</param>
internal readonly record struct Borrowed(int Step, Vector4 WarmerC = default);

/// <summary>The weather of each path over a span: that of earlier years, brought to today's climate and to the date.</summary>
internal sealed class WeatherPaths
{
    // Land has warmed by about 0.3 °C a decade. A few years of one place could not tell its own rate.
    private const float WarmingPerYear = 0.03f;

    // The standard deviation of a month's mean temperature by that of a day's. Few years show too little of it, and misplace the mean.
    private const float MonthlySpread = 0.55f;

    private const int DaysPerMonth = 30;

    private readonly WeatherHistory _history;
    private readonly int _firstDay;
    private readonly int _stepsPerDay;
    private readonly int _knownUntil;

    // By day, and then by path.
    private readonly (int StepsBack, float WarmerC)[][] _days;
    private readonly Spell? _spell;

    /// <param name="knownUntil">Before this step, every path has the weather as it is known.</param>
    public WeatherPaths(WeatherHistory history, int first, int end, int knownUntil, int seed, AssumedWeather assumed = default)
    {
        _history = history;
        _stepsPerDay = history.Calendar.StepsPerDay;
        _knownUntil = assumed.Year is null ? knownUntil : int.MinValue;
        bool hasSpell = _knownUntil > first - (Spell.Days * _stepsPerDay) && _knownUntil < end;
        _firstDay = (hasSpell ? Math.Min(first, _knownUntil - 1) : first) / _stepsPerDay;

        var random = new Random(Seeds.For(seed, "climate"));
        int days = ((end - 1) / _stepsPerDay) - _firstDay + 1;
        float doubt = MonthlySpread * MathF.Sqrt(2 / (float)Math.Max(history.Lenders!.KnownYears, 1));
        float[][] months = [.. Enumerable.Range(0, (days / DaysPerMonth) + 2).Select(_ => Draws.Normal(random, doubt))];
        _days =
        [
            .. Enumerable
                .Range(0, days)
                .Select(at => assumed.Year is { } year ? OfYear(_firstDay + at, year, assumed) : OfAllYears(at, months, assumed)),
        ];

        if (hasSpell)
        {
            int last = _knownUntil - 1;
            _spell = new Spell(
                history,
                [
                    .. _days[(last / _stepsPerDay) - _firstDay]
                        .Select(lent => history.FeltAt(last) - history.FeltAt(last - lent.StepsBack) - new Vector4(lent.WarmerC)),
                ]
            );
        }
    }

    public Borrowed At(int path, int step)
    {
        if (step < _knownUntil && _history.Has(step))
        {
            return new Borrowed(step);
        }

        (int back, float warmer) = _days[(step / _stepsPerDay) - _firstDay][path];
        return new Borrowed(step - back, new Vector4(warmer) + (_spell?.At(path, step - _knownUntil) ?? default));
    }

    private static DateOnly DateOf(int day) => DateOnly.FromDateTime(DateTime.UnixEpoch).AddDays(day);

    private (int, float)[] OfAllYears(int at, float[][] months, AssumedWeather assumed)
    {
        int day = _firstDay + at;
        float change = ChangeOn(day, assumed);
        float spread = _history.Normals.SpreadOn(day);
        float WarmerC(int lender, int path) =>
            change
            + _history.Normals.Moving(lender, day)
            + (WarmingPerYear * (float)((day - lender) / Lenders.DaysPerYear))
            + (
                spread
                * float.Lerp(months[at / DaysPerMonth][path], months[(at / DaysPerMonth) + 1][path], (float)at / DaysPerMonth % 1)
            );
        return
        [
            .. _history
                .Lenders!.For(day, LoadPaths.Count)
                .Select((lender, path) => ((day - lender) * _stepsPerDay, WarmerC(lender, path))),
        ];
    }

    private (int, float)[] OfYear(int day, int year, AssumedWeather assumed)
    {
        DateOnly date = DateOf(day);
        DateOnly then = date.AddYears(year - date.Year);
        int wanted = day - (date.DayNumber - then.DayNumber);

        // A short gap, or the hours by which a local year and a UTC year differ, takes the nearest day.
        int lender = Enumerable
            .Range(0, 15)
            .Select(turn => wanted + (turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2))
            .FirstOrDefault(_history.Lenders!.Knows, -1);
        return lender >= 0
            ? [.. Enumerable.Repeat(((day - lender) * _stepsPerDay, ChangeOn(day, assumed)), LoadPaths.Count)]
            : throw new InputException(
                $"The weather of {year} is not known around {then:d MMMM}. What is known runs from {DateOf(_history.First / _stepsPerDay):O} to {DateOf((_history.End - 1) / _stepsPerDay):O}. Choose another year, or add its weather."
            );
    }

    private float ChangeOn(int day, AssumedWeather assumed) =>
        ((DateOf(day).Month + (_history.Place.Latitude < 0 ? 6 : 0)) % 12) switch
        {
            0 or 1 or 2 => assumed.WinterC,
            6 or 7 or 8 => assumed.SummerC,
            _ => 0,
        };
}
