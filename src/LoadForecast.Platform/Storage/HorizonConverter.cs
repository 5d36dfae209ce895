using LoadForecast.Forecasting.Contract;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace LoadForecast.Platform.Storage;

/// <summary>Stores a horizon as "Next", "Day", or the likes of "4h" and "7d".</summary>
internal sealed class HorizonConverter()
    : ValueConverter<Horizon, string>(horizon => Stored(horizon), text => Horizon.Parse(text))
{
    private static string Stored(Horizon horizon) => char.ToUpperInvariant($"{horizon}"[0]) + $"{horizon}"[1..];
}
