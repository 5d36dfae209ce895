using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Paths;

/// <summary>A place's usual temperature through the year, and how far its days stray from that. Days are counted as <see cref="Lenders"/> does.</summary>
internal sealed class Normals
{
    private const int Days = 365;
    private const int Waves = 2;

    // The standard deviation of a day's mean temperature in a mild climate, for a place whose year is not known.
    private const float UsualSpreadC = 3.5f;

    // For such a place, midwinter is taken to be colder than the year's mean by a swing that grows with the latitude.
    private const double SwingPerDegreeOfLatitude = 0.2,
        MostSwingC = 9;

    private readonly float _winterC;
    private readonly Dictionary<int, float> _daily;
    private readonly float[]? _means;
    private readonly float[]? _spreads;

    public Normals(Series temperature, int stepsPerDay, Coordinates place)
    {
        _winterC = -(float)Math.Clamp(place.Latitude * SwingPerDegreeOfLatitude, -MostSwingC, MostSwingC);
        _daily = temperature
            .Measured()
            .GroupBy(each => each.Step / stepsPerDay, each => each.Value)
            .ToDictionary(day => day.Key, day => day.Average());
        if (_daily.Keys.DistinctBy(DayOfYear).Count() >= 350)
        {
            _means = Smoothed(day => _daily[day]);

            // Logarithms keep the smoothed spread above zero, and the factor undoes what they take off it.
            _spreads = [.. Smoothed(day => MathF.Log(0.5f + Math.Abs(AnomalyOn(day)))).Select(log => 1.3f * MathF.Exp(log))];
        }
    }

    /// <summary>About the standard deviation of a day's mean temperature.</summary>
    public float SpreadOn(int day) => _spreads?[DayOfYear(day)] ?? UsualSpreadC;

    /// <summary>The degrees that make one day's weather as unusual on another date as it was on its own.</summary>
    public float Moving(int from, int to) =>
        _means is null
            ? _winterC * (Lenders.Season(to) - Lenders.Season(from))
            : _means[DayOfYear(to)] - _means[DayOfYear(from)] + (AnomalyOn(from) * ((SpreadOn(to) / SpreadOn(from)) - 1));

    private static int DayOfYear(int day) => Math.Min((int)(day % Lenders.DaysPerYear), Days - 1);

    private float AnomalyOn(int day) => _daily[day] - _means![DayOfYear(day)];

    // The mean of some value over the years, as the first waves of the year.
    private float[] Smoothed(Func<int, float> valueOn)
    {
        (int Day, float Value)[] seen = [.. _daily.Keys.GroupBy(DayOfYear, (day, years) => (day, years.Average(valueOn)))];
        float mean = seen.Average(each => each.Value);
        float[] likeness =
        [
            .. Enumerable
                .Range(0, Days)
                .Select(apart => Enumerable.Range(1, Waves).Sum(wave => 2 * MathF.Cos(MathF.Tau * wave * apart / Days))),
        ];
        return
        [
            .. Enumerable
                .Range(0, Days)
                .Select(day => mean + seen.Average(other => (other.Value - mean) * likeness[Math.Abs(day - other.Day)])),
        ];
    }
}
