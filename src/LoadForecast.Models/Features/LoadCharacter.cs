using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features;

/// <summary>What kind of load a group has, which decides the methods that suit it.</summary>
internal static class LoadCharacter
{
    // Load whose week-mean errs by less than this share has more pattern than noise.
    private const double SmoothError = 0.25;

    // A response for each meter takes about a minute for so many.
    private const long MostRespondingReadings = 5_000_000;

    /// <summary>Whether the load is like a building's or a grid's, rather than like a home's.</summary>
    public static bool IsSmooth(FitRequest request) => request.IsSmooth ?? IsSmooth(request.Meters);

    /// <summary>Whether a quarter of the meters or more have read below zero.</summary>
    public static bool Exports(IReadOnlyList<MeterHistory> meters) =>
        4 * meters.Count(meter => new ZeroFloor(meter.Load).At(meter.Cutoff) < 0) >= meters.Count;

    /// <summary>Whether each meter is worth a response of its own: the weather shows plainly in smooth load, and in load that exports.</summary>
    public static bool SuitsResponses(FitRequest request) =>
        request.Spec.Horizon != Horizon.Next
        && request.Meters.Sum(meter => (long)meter.Load.Length) <= MostRespondingReadings
        && WeatherInputs.OfAny(request.Meters).Measures is not []
        && (Exports(request.Meters) || IsSmooth(request));

    private static bool IsSmooth(IReadOnlyList<MeterHistory> meters)
    {
        const int Days = 56;
        const int MostMeters = 500;
        double error = 0;
        double size = 0;
        foreach (MeterHistory meter in meters.Where((_, i) => i % (1 + (meters.Count / MostMeters)) == 0))
        {
            Series load = meter.Load.From(meter.Load.End - (Days * meter.Calendar.StepsPerDay));
            foreach ((int step, float kwh) in load.Measured())
            {
                float usual = SameTime.Mean(load, meter.Calendar, step, step, days: 7);
                (error, size) = float.IsNaN(usual) ? (error, size) : (error + Math.Abs(kwh - usual), size + Math.Abs(kwh));
            }
        }

        return error / size < SmoothError;
    }
}
