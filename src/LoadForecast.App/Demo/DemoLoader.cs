using LoadForecast.Core;
using LoadForecast.Core.Modelling;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.App.Demo;

/// <summary>Does what an analyst would do first. Each step is skipped if an earlier start has done it.</summary>
internal sealed class DemoLoader(PortfolioLoader loader, UploadInbox uploads, RunLauncher launcher, RunReports runs)
{
    // Capped training brings the first report within a minute or so, whatever the data's size.
    private static readonly RunRequest FirstRun = new(
        Horizon.Day,
        [
            new(ModelCatalogue.Baseline),
            new("last-week"),
            new(ModelCatalogue.Default, new Dictionary<string, string> { ["budget_minutes"] = "0.3" }),
        ]
    )
    {
        Name = "First day-ahead comparison",
    };

    public async Task EnsureAsync(Caller analyst, PackedPortfolio portfolio, CancellationToken cancellation)
    {
        await Task.Yield();
        try
        {
            Guid id = await loader.LoadAsync(analyst, portfolio, cancellation);
            while ((await uploads.ListAsync(analyst, id, cancellation)).Any(view => view.Job.IsOpen))
            {
                await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
            }

            if (await runs.ListAsync(analyst, id, most: 1, cancellation) is [])
            {
                await launcher.StartAsync(analyst, id, FirstRun, cancellation);
            }
        }
        catch (InputException fault)
        {
            await Console.Error.WriteLineAsync(
                $"warning: {InputException.Printable(portfolio.Name)} has no first run. {fault.Message}"
            );
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The next start carries on from here.
        }
    }
}
