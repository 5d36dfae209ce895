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

    public static string Row(Meter meter, TimeGrid grid, MeterQuality quality)
    {
        string id = CsvText.Cell(meter.Id);
        string first = CsvText.Cell(grid.StartOf(meter.Load.First));
        string last = CsvText.Cell(grid.StartOf(meter.Load.End - 1));
        string findings = string.Join(',', Enum.GetValues<FindingKind>().Select(quality.Count));
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{id},{first},{last},{meter.Load.CountMeasured()},{quality.Completeness:0.####},{findings}\n"
        );
    }
}
