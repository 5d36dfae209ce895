using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Metering;

/// <summary>Readings added up as they were sent, to be compared with a bill. Error codes are no energy, and are left out.</summary>
public readonly record struct Energy(double ImportKwh, double ExportKwh)
{
    public static Energy Of(MeterReadings meter) =>
        new(KwhOf(meter.Whole(Channel.Import).Kwh), KwhOf(meter.Whole(Channel.Export).Kwh));

    public static double KwhOf(Series readings)
    {
        double sum = 0;
        foreach (float kwh in readings.Values)
        {
            sum += float.IsNaN(kwh) || ErrorCode.Is(kwh) ? 0 : kwh;
        }

        return sum;
    }

    /// <summary>To the watt-hour, below which a sum of floats has only noise. Adding zero turns a negative zero into a plain one.</summary>
    public static double Rounded(double kwh) => Math.Round(kwh, 3) + 0;

    public Energy Plus(Energy other) => new(ImportKwh + other.ImportKwh, ExportKwh + other.ExportKwh);

    public Energy Minus(Energy other) => new(ImportKwh - other.ImportKwh, ExportKwh - other.ExportKwh);

    public Energy Rounded() => new(Rounded(ImportKwh), Rounded(ExportKwh));
}
