using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Platform.Forecasts;

public static class ForecastCsv
{
    /// <summary>A row per model, meter and interval. The rows of the portfolio and its segments follow each model's meters.</summary>
    public static void Write(TextWriter writer, TimeGrid grid, IReadOnlyList<(string Model, ForecastSet Forecasts)> models)
    {
        bool several = models.Count > 1;
        writer.Write(
            $"meter_id,origin,timestamp,forecast,p05,p10,p25,p50,p75,p90,p95,{(several ? "model," : "")}forecast_of_sum,fallback,from_recent_load,from_calendar,from_weather\n"
        );
        foreach ((string model, ForecastSet forecasts) in models)
        {
            string modelCell = several ? $"{CsvText.Cell(model)}," : "";
            string[] times =
            [
                .. forecasts.Origins.SelectMany(origin =>
                    Enumerable
                        .Range(origin.Start, origin.Length)
                        .Select(step => $"{CsvText.Cell(grid.StartOf(origin.Start))},{CsvText.Cell(grid.StartOf(step))}")
                ),
            ];

            void WriteRows(MeterForecast meter, Series forecastOfSum)
            {
                string id = CsvText.Cell(meter.MeterId);
                Queue<FallbackSpan> fallbacks = new(meter.Fallbacks);
                foreach ((int step, float kwh) in meter.Values.Measured())
                {
                    string quantiles = string.Join(',', meter.Quantiles.Select(quantile => CsvText.Cell(quantile[step])));
                    string parts =
                        $"{CsvText.Cell(meter.FromRecentLoad(step))},{CsvText.Cell(meter.FromCalendar[step])},{CsvText.Cell(meter.FromWeather[step])}";
                    writer.Write(
                        $"{id},{times[step - forecasts.First]},{CsvText.Cell(kwh)},{quantiles},{modelCell}{CsvText.Cell(forecastOfSum[step])},{FallbackCell(fallbacks, step)},{parts}\n"
                    );
                }
            }

            foreach (MeterForecast meter in forecasts.Meters)
            {
                WriteRows(meter, default);
            }

            foreach (TotalForecast total in forecasts.Totals)
            {
                WriteRows(total.Sum, total.Direct);
            }
        }
    }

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
}
