using LoadForecast.Core.Samples;
using LoadForecast.Formats.Reports;

namespace LoadForecast.Formats.Phasors;

public static class SampleRecordingCsv
{
    /// <summary>In seconds from the start, at 50 samples a second.</summary>
    public static string Of(SampleRecording recording)
    {
        using var writer = new StringWriter();
        TableCsv.Write(
            writer,
            recording.Buses.Select(bus => bus.Name).Prepend("seconds"),
            recording.Measured().Select((row, sample) => (object?[])[sample / 50m, .. row.Select(value => Math.Round(value, 6))])
        );
        return writer.ToString();
    }
}
