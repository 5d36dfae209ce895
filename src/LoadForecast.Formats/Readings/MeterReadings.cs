using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Formats.Readings;

/// <summary>What was read from meter files.</summary>
/// <param name="Warnings">What the user should check, although the files could be read.</param>
public sealed record MeterReadings(TimeGrid Grid, IReadOnlyList<Meter> Meters, IReadOnlyList<string> Warnings)
{
    /// <summary>Adds a later file, which extends and revises these readings.</summary>
    public MeterReadings Then(MeterReadings later) =>
        new(
            Grid == later.Grid ? Grid : throw new ArgumentException("The readings are on different grids.", nameof(later)),
            [
                .. Meters
                    .Concat(later.Meters)
                    .GroupBy(meter => meter.Id, meter => meter.Load)
                    .Select(loads => new Meter(loads.Key, Series.Overlay(loads)))
                    .OrderBy(meter => meter.Id, StringComparer.Ordinal),
            ],
            [.. Warnings, .. later.Warnings]
        );
}
