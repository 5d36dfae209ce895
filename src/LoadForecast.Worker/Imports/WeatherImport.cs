using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>Weather records and forecasts. The rows are stored as the file has them, and described as they will count.</summary>
internal static class WeatherImport
{
    public static async Task<(byte[] Block, string What, Sample Sample)> ReadAsync(Import import, bool asForecast)
    {
        IReadOnlyList<WeatherRecord> sent = await import.Run.ComputeAsync(_ => WeatherFile.Read(import.File, import.Report));
        Instant sentAt = Instant.FromDateTimeUtc(import.SentAt);
        WeatherRecord[] rows = [.. sent.Select(row => row.ReceivedAt(sentAt, asForecast, import.Zone))];
        var contents = WeatherContents.Of(rows);
        if (contents.ForecastRows - sent.Count(row => row.IssuedAt is not null) is > 0 and var ahead && !asForecast)
        {
            import.Warnings.Add(
                $"It has {Wording.Count(ahead, "row")} for the time after its upload. Nobody can have observed that yet, so they count as a forecast that was issued on upload."
            );
        }

        if (sent.Any(row => row.IssuedAt > sentAt))
        {
            import.Warnings.Add(
                "Some of its times of issue lie after its upload, so those forecasts count as issued on upload. Check the time zone."
            );
        }

        // A daily forecast is not held up by reading years of records.
        if (contents.Records > 0)
        {
            await WarnOfWhatIsMissingAsync(import, rows);
        }

        LocalDateTime last = rows.Max(row => row.Time).InZone(import.Zone).LocalDateTime;
        string what =
            contents.Records > 0 ? $"{contents}" : $"a weather forecast up to {last:d MMM uuuu, HH:mm}, with {contents}";
        return (WeatherCodec.Encode(sent), what, PreviewSample.Of(rows, contents, import.Zone));
    }

    /// <summary>Warns of the meters that would get the mean of all locations.</summary>
    public static void WarnOfUnlocated(Import import, WeatherArchive weather, Meter[] meters)
    {
        if (new MeterLocator(weather, meters).Warning(meters) is { } warning)
        {
            import.Warnings.Add(warning);
        }
    }

    private static async Task WarnOfWhatIsMissingAsync(Import import, WeatherRecord[] rows)
    {
        DataVersion next = import.Next;
        TimeGrid grid = import.Next.WeatherGrid();
        WeatherArchive weather = await import.Db.ReadWeatherAsync(next, import.Run.Cancellation, rows);
        (int first, int end) = WeatherGaps.SpanThatCounts(weather, grid, import.Zone, next.FirstDay, next.LastDay);
        if (WeatherGaps.Warning(weather, grid, import.Zone, first, end) is { } gaps)
        {
            import.Warnings.Add(gaps);
        }

        WarnOfUnlocated(import, weather, await import.Db.MetersToLocateAsync(next, import.Run.Cancellation));
    }
}
