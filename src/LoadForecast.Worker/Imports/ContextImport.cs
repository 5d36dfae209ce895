using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Context;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>Weather, holidays and meter attributes.</summary>
internal static class ContextImport
{
    public static async Task<ImportResult> RunAsync(Import import, UploadKind kind)
    {
        (byte[] block, string what, Sample sample) = kind switch
        {
            UploadKind.Weather => await WeatherImport.ReadAsync(import, asForecast: false),
            UploadKind.WeatherForecast => await WeatherImport.ReadAsync(import, asForecast: true),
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

    private static async Task<(byte[], string, Sample)> HolidaysAsync(Import import)
    {
        if (import.IsUnchecked && !import.Upload.FileName.Contains("holiday", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException("It may be a list of holidays, but nothing says so. Check its preview.");
        }

        IReadOnlyList<LocalDate> days = await import.Run.ComputeAsync(_ => HolidayFile.Read(import.File, import.Report));
        return (ContextCodec.Encode(days), Wording.Count(days.Count, "holiday"), PreviewSample.Of(days));
    }

    private static async Task<(byte[], string, Sample)> AttributesAsync(Import import)
    {
        var read = import.Remainder?.Attributes
            ?? await import.Run.ComputeAsync(_ => AttributeFile.Read(import.File, import.Report));
        var meters = (await import.WithoutErasedAsync(read, meter => meter.Key)).ToDictionary();
        IReadOnlyList<string> known = await import.KnownMetersAsync();
        LookAlikeIds.RequireNone(meters.Keys, known);
        if (known.Count > 0 && meters.Keys.Except(known).ToArray() is [var example, ..] strangers)
        {
            int joiners = strangers.Count(id => new Meter(id, default) { Attributes = meters[id] }.IsContracted);
            if (import.IsUnchecked && joiners == 0 && strangers.Length == meters.Count)
            {
                throw new InputException(
                    "It may be a list of attributes, but names none of the portfolio's meters. Check its preview."
                );
            }

            import.Warnings.Add(
                $"The portfolio has no readings yet for {strangers.Length:N0} of these meters, such as {InputException.Quote(example)}. Ids must match exactly."
                    + (
                        joiners > 0
                            ? $" Forecasts will count {joiners:N0} of them as customers, by their supply dates or annual use."
                            : ""
                    )
            );
        }

        Meter Updated(Meter meter) =>
            meter with
            {
                Attributes = (meters.GetValueOrDefault(meter.Id) ?? [])
                    .UnionBy(meter.Attributes, pair => pair.Key)
                    .ToDictionary(),
            };
        WeatherImport.WarnOfUnlocated(
            import,
            await import.Db.ReadWeatherAsync(import.Next, import.Run.Cancellation),
            [.. (await import.Db.MetersToLocateAsync(import.Next, import.Run.Cancellation)).Select(Updated)]
        );
        return (
            ContextCodec.Encode(meters),
            $"the attributes of {Wording.Count(meters.Count, "meter")}",
            PreviewSample.Of(meters)
        );
    }
}
