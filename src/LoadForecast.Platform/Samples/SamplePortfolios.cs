using System.Text;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Csv;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Platform.Samples;

/// <summary>Synthetic portfolios, for the demo and for a tenant that has no data yet.</summary>
public static class SamplePortfolios
{
    public static PackedPortfolio Homes(Instant now) =>
        Pack(
            "Homes",
            new SamplePortfolio(Homes: 56, Businesses: 0, Yesterday(now), Days: 140)
            {
                Locations = [("Northtown", -2), ("Midtown", 0), ("Southtown", 2)],
            },
            now
        ) with
        {
            SegmentedBy = "heating",
        };

    public static PackedPortfolio Businesses(Instant now) =>
        Pack(
            "Offices and shops",
            new SamplePortfolio(Homes: 0, Businesses: 24, Yesterday(now), Days: 210)
            {
                TimeZone = "Australia/Sydney",
                IntervalMinutes = 60,
                IsSouthern = true,
                Locations = [("Harbourside", -1), ("Inland", 2)],
            },
            now
        ) with
        {
            SegmentedBy = "premises",
        };

    private static LocalDate Yesterday(Instant now) => now.InUtc().Date.PlusDays(-1);

    private static PackedPortfolio Pack(string name, SamplePortfolio sample, Instant now)
    {
        // East of Greenwich, today may be the second day after the readings.
        sample = sample with { WeatherDaysAhead = SampleForecasts.DaysAhead + 3 };

        // Forecasts are issued for longer than a run tests by default.
        LocalDate firstIssue = sample.LastDay.PlusDays(-sample.Days / 3);
        var data = new Lazy<Dataset>(() => SampleEvent.PlantIn(sample.Generate()));
        PackedFile Written(UploadKind kind, string file, Action<TextWriter, Dataset> write) => new(kind, file, () =>
            {
                using var text = new StringWriter();
                write(text, data.Value);
                return new MemoryStream(Encoding.UTF8.GetBytes(text.ToString()));
            });

        return new PackedPortfolio(
            name,
            sample.TimeZone,
            IsSynthetic: true,
            [
                Written(UploadKind.Readings, "synthetic-readings.csv", (writer, set) =>
                    ReadingsCsv.Write(writer, set.Calendar.Grid, set.Meters)
                ),
                Written(UploadKind.Attributes, "synthetic-meters.csv", WriteAttributes),
                Written(UploadKind.Weather, "synthetic-weather.csv", (writer, set) =>
                    WeatherCsv.Write(
                        writer,
                        set.Weather.Locations.SelectMany(place => place.Recorded.Records(set.Calendar.Grid, place.Name))
                            .Where(record => record.Time <= now)
                    )
                ),
                Written(UploadKind.WeatherForecast, "synthetic-weather-forecasts.csv", (writer, set) =>
                    WeatherCsv.Write(writer, SampleForecasts.Of(set, firstIssue, now))
                ),
                Written(UploadKind.Prices, "synthetic-prices.csv", (writer, set) =>
                    WritePrices(writer, SampleMarket.PricesOf(set.Calendar, new DateInterval(set.FirstDay, sample.LastDay)))
                ),
                Written(UploadKind.ExternalForecast, "synthetic-rival.csv", (writer, set) =>
                    WriteRival(writer, SampleMarket.RivalOf(set, firstIssue, now))
                ) with
                {
                    Rival = SampleMarket.Rival,
                },
                Written(UploadKind.Holidays, "synthetic-holidays.csv", (writer, set) =>
                    HolidaysCsv.Write(writer, set.Calendar.Holidays)
                ),
            ]
        );
    }

    private static void WritePrices(TextWriter writer, Prices prices)
    {
        writer.WriteLine("timestamp,day_ahead,short,long");
        foreach ((int step, float price) in prices.DayAhead.Measured())
        {
            writer.WriteLine(
                string.Join(
                    ',',
                    CsvText.Cell(prices.Grid.StartOf(step)),
                    CsvText.Cell(price),
                    CsvText.Cell(prices.ShortPrice[step]),
                    CsvText.Cell(prices.LongPrice[step])
                )
            );
        }
    }

    private static void WriteRival(TextWriter writer, IEnumerable<ExternalIssue> issues)
    {
        writer.WriteLine("issued_at,timestamp,forecast_kwh");
        foreach (ExternalIssue issue in issues)
        {
            foreach ((int step, float kwh) in issue.Kwh.Measured())
            {
                writer.WriteLine(
                    string.Join(
                        ',',
                        CsvText.Cell(issue.IssuedAt!.Value),
                        CsvText.Cell(issue.Grid.StartOf(step)),
                        CsvText.Cell(kwh)
                    )
                );
            }
        }
    }

    // The generator's names and values are plain words, which need no quoting.
    private static void WriteAttributes(TextWriter writer, Dataset data)
    {
        string[] names = [.. data.Meters.SelectMany(meter => meter.Attributes.Keys).Distinct()];
        writer.WriteLine(string.Join(',', names.Prepend("meter_id")));
        foreach (Meter meter in data.Meters)
        {
            writer.WriteLine(string.Join(',', names.Select(meter.Attributes.GetValueOrDefault).Prepend(meter.Id)));
        }
    }
}
