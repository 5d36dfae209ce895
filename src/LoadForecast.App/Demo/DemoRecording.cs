using System.Text;
using LoadForecast.Core.Samples;
using LoadForecast.Formats.Phasors;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.App.Demo;

/// <summary>Uploads a synthetic phasor recording with a swell and a sag, unless the tenant has a recording already.</summary>
internal static class DemoRecording
{
    public static async Task EnsureAsync(RecordingStore recordings, Caller analyst, CancellationToken cancellation)
    {
        if ((await recordings.ListAsync(analyst, page: 1, size: 1, cancellation)).Items is [])
        {
            string csv = SampleRecordingCsv.Of(
                new SampleRecording(1) { Loss = 0.1 }.WithSwellAndSag(channels: 30, deviations: 15)
            );
            using var content = new MemoryStream(Encoding.UTF8.GetBytes(csv));
            await recordings.ReceiveAsync(
                analyst,
                "synthetic-118-buses.csv",
                content,
                new SearchSettings(),
                cancellation,
                isSynthetic: true
            );
        }
    }
}
