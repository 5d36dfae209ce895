using LoadForecast.Core;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Context;

/// <summary><c>meter_id</c>, and a column for each attribute.</summary>
public static class AttributesCsv
{
    /// <summary>Each meter's attributes by name. A blank cell is no attribute.</summary>
    public static IReadOnlyDictionary<string, Dictionary<string, string>> Read(Stream stream, string name) =>
        CsvTable.Read(stream, name, ["meter_id"], table =>
        {
            int id = table.IndexOf("meter_id");
            Dictionary<string, Dictionary<string, string>> meters = [];
            while (table.NextRow())
            {
                Dictionary<string, string> attributes = table
                    .Columns.Index()
                    .Where(column => column.Index != id && column.Item != "" && !table.Text(column.Index).IsEmpty)
                    .ToDictionary(column => column.Item, column => table.Text(column.Index).ToString());
                if (!meters.TryAdd(CsvText.WithoutFormulaGuard(table.Text(id)).ToString(), attributes))
                {
                    throw table.Fault(id, $"meter {InputException.Quote(table.Text(id))} is listed twice. Keep one row for it.");
                }
            }

            return meters;
        });
}
