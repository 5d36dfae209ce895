using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>Weather, holidays and meter attributes.</summary>
internal static class ContextImport
{
    /// <summary>Whether a weather file is mostly about the time after it was sent.</summary>
    public static bool IsForecast(Stream weather, FileReport report, Instant sentAt)
    {
        try
        {
            IReadOnlyList<WeatherRecord> records = WeatherFile.Read(weather, report);
            return records.Count(record => record.Time > sentAt) * 2 > records.Count;
        }
        catch (InputException)
        {
            // The preview will say what is wrong.
            return false;
        }
    }

    public static async Task<ImportResult> RunAsync(Import import, UploadKind kind)
    {
        (byte[] block, string what, Sample sample) = kind switch
        {
            UploadKind.Weather => await WeatherAsync(import),
            UploadKind.WeatherForecast => await WeatherForecastAsync(import),
            UploadKind.Holidays => await HolidaysAsync(import),
            _ => await AttributesAsync(import),
        };
        byte[]? newest = await import.Db.NewestContextAsync(
            import.Next.PortfolioId,
            import.Next.Number - 1,
            kind,
            import.Run.Cancellation
        );
        bool isNew = !block.AsSpan().SequenceEqual(newest);
        return new ImportResult(
            isNew
                ? $"{(import.IsPreview ? "It will add" : "Added")} {what}."
                : "Nothing new: it is the same as the last such file.",
            sample,
            isNew,
            block
        );
    }

    private static async Task<(byte[], string, Sample)> WeatherAsync(Import import)
    {
        IReadOnlyList<WeatherRecord> records = await import.Run.ComputeAsync(_ => WeatherFile.Read(import.File, import.Report));

        // The gaps that count are those that all the weather so far leaves in the readings' days, or in its own while there are none.
        DataVersion next = import.Next;
        TimeGrid grid = next.Grid ?? new TimeGrid(60);
        WeatherArchive weather = await import.Db.ReadWeatherAsync(next, import.Run.Cancellation, records);
        Series celsius = weather.Recorded.TemperatureC;
        int? StartOf(DateOnly? day) => day is null ? null : grid.FirstStepOf(LocalDate.FromDateOnly(day.Value), import.Zone);

        // The readings may start and end within their first and last day, so the weather may too.
        int first = Math.Max(celsius.First, StartOf(next.FirstDay) ?? int.MinValue),
            end = Math.Min(celsius.End, StartOf(next.LastDay?.AddDays(1)) ?? int.MaxValue);
        first = first >= StartOf(next.FirstDay?.AddDays(1)) ? StartOf(next.FirstDay)!.Value : first;
        end = end <= StartOf(next.LastDay) ? StartOf(next.LastDay?.AddDays(1))!.Value : end;
        if (WeatherGaps.Warning(weather, grid, import.Zone, first, end) is { } gaps)
        {
            import.Warnings.Add(gaps);
        }

        return (
            WeatherCodec.Encode(records),
            Wording.Count(records.Count, "weather record"),
            PreviewSample.Of(records, import.Zone)
        );
    }

    private static async Task<(byte[], string, Sample)> WeatherForecastAsync(Import import)
    {
        IReadOnlyList<WeatherRecord> records = await import.Run.ComputeAsync(_ => WeatherFile.Read(import.File, import.Report));
        LocalDateTime last = records.Max(record => record.Time).InZone(import.Zone).LocalDateTime;
        return (
            WeatherCodec.Encode(records),
            $"a weather forecast up to {last:d MMM uuuu, HH:mm}",
            PreviewSample.Of(records, import.Zone)
        );
    }

    private static async Task<(byte[], string, Sample)> HolidaysAsync(Import import)
    {
        IReadOnlyList<LocalDate> days = await import.Run.ComputeAsync(_ => HolidayFile.Read(import.File, import.Report));
        return (ContextCodec.Encode(days), Wording.Count(days.Count, "holiday"), PreviewSample.Of(days));
    }

    private static async Task<(byte[], string, Sample)> AttributesAsync(Import import)
    {
        var read = await import.Run.ComputeAsync(_ => AttributeFile.Read(import.File, import.Report));
        var meters = (await import.WithoutErasedAsync(read, meter => meter.Key)).ToDictionary();
        IReadOnlyList<string> known = await import.KnownMetersAsync();
        if (known.Count > 0 && meters.Keys.Except(known).ToArray() is [var example, ..] strangers)
        {
            import.Warnings.Add(
                $"The portfolio has no readings yet for {strangers.Length:N0} of these meters, such as {InputException.Quote(example)}. Ids must match exactly."
            );
        }

        return (
            ContextCodec.Encode(meters),
            $"the attributes of {Wording.Count(meters.Count, "meter")}",
            PreviewSample.Of(meters)
        );
    }
}
