using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Platform.Forecasts;

/// <summary>The command line's forecast file.</summary>
public static class ForecastCsv
{
    /// <summary>Of every forecast and quantile in a file: the energy of its interval.</summary>
    public const string Unit = "kWh";

    /// <summary>The last columns of every file of forecasts. Only net load has any.</summary>
    public static string[] SplitColumns(Channel channel) => channel == Channel.Net ? ["use", "generation"] : [];

    /// <summary>The values of the <see cref="SplitColumns"/>.</summary>
    public static float[] Split(Channel channel, MeterForecast forecast, int step) =>
        channel == Channel.Net ? [forecast.UseAt(step), forecast.Generation[step]] : [];

    /// <summary>A row per model, meter, origin and interval. The rows of the portfolio and its segments follow each model's meters.</summary>
    public static void Write(TextWriter writer, Channel channel, IReadOnlyList<(string Model, ForecastsByLead Forecasts)> models)
    {
        bool several = models.Count > 1;
        string modelColumn = several ? "model," : "";
        string lastColumns = string.Join(',', ["unit", .. SplitColumns(channel)]);
        writer.Write(
            $"meter_id,origin,timestamp,forecast,p05,p10,p25,p50,p75,p90,p95,{modelColumn}forecast_of_sum,fallback,"
                + $"from_recent_load,from_calendar,from_weather,issued_at,channel,{lastColumns}\n"
        );
        foreach ((string model, ForecastsByLead forecasts) in models)
        {
            TimeGrid grid = forecasts.Views[0].Calendar.Grid;
            int first = forecasts.Nearest.First;
            string modelCell = several ? $"{CsvText.Cell(model)}," : "";
            string[] times =
            [
                .. Enumerable
                    .Range(first, forecasts.Leads.Max(lead => lead.End) - first)
                    .Select(step => CsvText.Cell(grid.StartOf(step))),
            ];
            string[] endings = [.. forecasts.Views.Select(view => $"{CsvText.Cell(view.IssuedAt)},{channel.InWords()},{Unit}")];
            foreach (Lead[] leads in ByMeter(forecasts))
            {
                string id = CsvText.Cell(leads[0].Forecast.MeterId);
                foreach ((int origin, AsOf view) in forecasts.Views.Index())
                {
                    foreach (
                        (
                            IReadOnlyList<Origin> parts,
                            MeterForecast meter,
                            Series forecastOfSum,
                            Queue<FallbackSpan> fallbacks
                        ) in leads.Where(lead => origin < lead.Parts.Count)
                    )
                    {
                        foreach ((int step, float kwh) in meter.Values.Between(parts[origin].Start, parts[origin].End).Measured())
                        {
                            string quantiles = string.Join(',', meter.Quantiles.Select(quantile => CsvText.Cell(quantile[step])));
                            string causes =
                                $"{CsvText.Cell(meter.FromRecentLoad(step))},{CsvText.Cell(meter.FromCalendar[step])},{CsvText.Cell(meter.FromWeather[step])}";
                            string split = string.Concat(Split(channel, meter, step).Select(part => $",{CsvText.Cell(part)}"));
                            writer.Write(
                                $"{id},{times[view.Origin.Start - first]},{times[step - first]},{CsvText.Cell(kwh)},{quantiles},{modelCell}{CsvText.Cell(forecastOfSum[step])},{FallbackCell(fallbacks, step)},{causes},{endings[origin]}{split}\n"
                            );
                        }
                    }
                }
            }
        }
    }

    private static IEnumerable<Lead[]> ByMeter(ForecastsByLead forecasts) =>
        forecasts
            .Leads.SelectMany(lead => lead.Meters.Select(meter => new Lead(lead.Origins, meter, default, new(meter.Fallbacks))))
            .Concat(
                forecasts.Leads.SelectMany(lead =>
                    lead.Totals.Select(total => new Lead(lead.Origins, total.Sum, total.Direct, []))
                )
            )
            .GroupBy(lead => lead.Forecast.MeterId, (_, leads) => leads.ToArray());

    private static string FallbackCell(Queue<FallbackSpan> remaining, int step)
    {
        while (remaining.TryPeek(out FallbackSpan span) && span.First <= step)
        {
            if (step < span.End)
            {
                return CsvText.Cell(span.ToString());
            }

            remaining.Dequeue();
        }

        return "";
    }

    private sealed record Lead(
        IReadOnlyList<Origin> Parts,
        MeterForecast Forecast,
        Series ForecastOfSum,
        Queue<FallbackSpan> Fallbacks
    );
}
