using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Forecasts;

public static class ForecastCsv
{
    /// <summary>A row per model, meter and interval. The portfolio's own rows follow each model's meters.</summary>
    public static void Write(TextWriter writer, TimeGrid grid, IReadOnlyList<(string Model, ForecastSet Forecasts)> models)
    {
        bool several = models.Count > 1;
        writer.Write(
            $"meter_id,origin,timestamp,forecast,p05,p10,p25,p50,p75,p90,p95,{(several ? "model," : "")}forecast_of_sum,fallback\n"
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
                    string quantiles =
                        meter.Quantiles.Count == 0
                            ? new string(',', QuantileLevels.All.Count - 1)
                            : string.Join(',', meter.Quantiles.Select(quantile => CsvText.Cell(quantile[step])));
                    writer.Write(
                        $"{id},{times[step - forecasts.First]},{CsvText.Cell(kwh)},{quantiles},{modelCell}{CsvText.Cell(forecastOfSum[step])},{FallbackCell(fallbacks, step)}\n"
                    );
                }
            }

            foreach (MeterForecast meter in forecasts.Meters)
            {
                WriteRows(meter, default);
            }

            WriteRows(new MeterForecast(Meter.TotalId, forecasts.SumOfForecasts(), [], []), forecasts.ForecastOfSum);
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
