using System.Numerics;

namespace LoadForecast.Forecasting.Paths;

/// <summary>Carries the warm or cold spell at the end of the known weather into each path, and lets it fade.</summary>
internal sealed class Spell
{
    public const int Days = 40;

    // What the last hours, and the last days, tell of the coming ones. Both are from the daily records of two American regions up to 2010.
    private const float DaysOfHours = 1.5f,
        DaysOfDays = 8,
        ShareOfDays = 0.2f;

    private readonly Vector4[] _gaps;

    // By lead: what is felt of a degree in the last hours, of one in the last days, and of each smoothed value's own.
    private readonly (Vector4 OfHours, Vector4 OfDays, Vector4 Own)[] _fading;

    /// <param name="gaps">For each path, by how much the last known weather was warmer than what the path had then.</param>
    public Spell(WeatherHistory history, Vector4[] gaps)
    {
        int day = history.Calendar.StepsPerDay;
        Vector4 kept = history.Kept;
        _gaps = gaps;
        _fading = new (Vector4, Vector4, Vector4)[Days * day];
        Vector4 hours = default;
        Vector4 days = default;
        Vector4 own = Vector4.One;
        for (int lead = 0; lead < _fading.Length; lead++)
        {
            float fast = MathF.Exp(-lead / DaysOfHours / day);
            float slow = ShareOfDays * (MathF.Exp(-lead / DaysOfDays / day) - fast);
            _fading[lead] = (hours, days, own) = (
                Vector4.Lerp(new Vector4(fast), hours, kept),
                Vector4.Lerp(new Vector4(slow), days, kept),
                own * kept
            );
        }
    }

    /// <summary>The degrees to add, some steps after the known weather.</summary>
    public Vector4 At(int path, int lead) =>
        (uint)lead < (uint)_fading.Length && (_fading[lead], _gaps[path]) is var ((hours, days, own), gap)
            ? (gap.Y * hours) + (gap.W * days) + (gap * own)
            : default;
}
