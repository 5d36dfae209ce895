using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Samples;
using LoadForecast.Formats.Phasors;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.App.Demo;

/// <summary>Uploads a synthetic phasor recording with a swell and a sag, unless the tenant has a recording already.</summary>
internal sealed class DemoRecording(RecordingBook recordings)
{
    private const string FileName = "synthetic-118-buses.csv";

    public async Task EnsureAsync(Caller analyst, CancellationToken cancellation)
    {
        await Task.Yield();
        try
        {
            if ((await recordings.ListAsync(analyst, page: 1, size: 1, cancellation)).Items is [])
            {
                string csv = SampleRecordingCsv.Of(new SampleRecording(1) { Loss = 0.1 }.WithSwellAndSag(channels: 30, deviations: 15));
                using var content = new MemoryStream(Encoding.UTF8.GetBytes(csv));
                await recordings.ReceiveAsync(analyst, FileName, content, new SearchSettings(), cancellation, isSynthetic: true);
            }
        }
        catch (InputException fault)
        {
            await Console.Error.WriteLineAsync($"warning: {FileName} was not added. {fault.Message}");
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The next start adds it.
        }
    }
}
