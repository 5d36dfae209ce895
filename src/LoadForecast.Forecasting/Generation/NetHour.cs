namespace LoadForecast.Forecasting.Generation;

/// <summary>An hour of a meter's past. Over an hour, passing clouds and a fridge's cycles even out.</summary>
/// <param name="Age">How many days ago it was, from 0 for the last day.</param>
/// <param name="Routine">The same for all hours with one clock time and kind of day.</param>
/// <param name="Kw">The mean net load.</param>
/// <param name="Yield">Of panels that face the equator.</param>
internal sealed record NetHour(int Age, int Routine, float Kw, float WindMs, Sunlight Light, float Yield)
{
    /// <summary>Whether the sun stands some 6° high or more.</summary>
    public bool IsDay => Light.Sun.Up > 0.1f;
}
