using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Readings;

/// <summary>The canonical meter file: <c>meter_id,timestamp,kwh</c>, a row per reading, stamped with the interval's start.</summary>
public static class ReadingsCsv
{
    public const int LongestMeterId = 100;

    private static readonly string[] Columns = ["meter_id", "timestamp", "kwh"];

    /// <param name="grid">The intervals that the readings must lie on, if earlier readings have settled them.</param>
    public static MeterReadings Read(Stream stream, string name, TimeGrid? grid = null) =>
        CsvTable.Read(stream, name, Columns, table =>
        {
            (int id, int time, int kwh) = (table.IndexOf(Columns[0]), table.IndexOf(Columns[1]), table.IndexOf(Columns[2]));
            Dictionary<string, List<RawReading>> meters = [];
            var byId = meters.GetAlternateLookup<ReadOnlySpan<char>>();
            while (table.NextRow())
            {
                ReadOnlySpan<char> meter = CsvText.WithoutFormulaGuard(table.Text(id));
                if (!byId.TryGetValue(meter, out List<RawReading>? readings))
                {
                    byId[meter] = readings = IsValidId(meter)
                        ? []
                        : throw table.Fault(
                            id,
                            $"{InputException.Quote(meter)} cannot be a meter's id. Use 1 to {LongestMeterId} printable characters, other than {Meter.TotalId}."
                        );
                }

                long seconds = table.UnixSeconds(time);
                readings.Add(
                    seconds % 60 == 0
                        ? new RawReading((int)(seconds / 60), table.Number(kwh))
                        : throw table.Fault(
                            time,
                            $"{InputException.Quote(table.Text(time))} is not on a full minute. Stamp each reading with the start of its interval."
                        )
                );
            }

            return new ReadingGrid(InputException.Printable(name), meters).Arrange(grid);
        });

    public static void Write(TextWriter writer, TimeGrid grid, IEnumerable<Meter> meters)
    {
        writer.Write($"{string.Join(',', Columns)}\n");
        foreach (Meter meter in meters)
        {
            string id = CsvText.Cell(meter.Id);
            foreach ((int step, float kwh) in meter.Load.Measured())
            {
                writer.Write($"{id},{CsvText.Cell(grid.StartOf(step))},{CsvText.Cell(kwh)}\n");
            }
        }
    }

    private static bool IsValidId(ReadOnlySpan<char> id) =>
        id.Length is > 0 and <= LongestMeterId && id is not Meter.TotalId && !id.ToString().Any(char.IsControl);
}
