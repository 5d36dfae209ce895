using System.Globalization;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Readings;

/// <summary>The quality report: a row per meter, and the number of intervals with each kind of finding.</summary>
public static class QualityCsv
{
    public const string Header =
        "meter_id,first,last,readings,completeness,gaps,duplicates,conflicts,flat_lines,zero_runs,spikes,negatives,resets,error_codes,estimated,cleaned\n";

    public static string Row(Meter meter, TimeGrid grid, MeterQuality quality) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{CsvText.Cell(meter.Id)},{CsvText.Cell(grid.StartOf(meter.Load.First))},{CsvText.Cell(grid.StartOf(meter.Load.End - 1))},{meter.Load.CountMeasured()},{quality.Completeness:0.####},{string.Join(',', Enum.GetValues<FindingKind>().Select(quality.Count))}\n"
        );
}
