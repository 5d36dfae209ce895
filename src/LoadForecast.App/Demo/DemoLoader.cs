using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.App.Demo;

/// <summary>Does what an analyst and an account manager would do first. Each step is skipped if an earlier start has done it.</summary>
internal sealed class DemoLoader(
    PortfolioLoader loader,
    UploadInbox uploads,
    RunLauncher launcher,
    RunReports runs,
    RecordingStore recordings,
    DemoChampion champion,
    DemoProgramme programme,
    DemoOutlook outlook
)
{
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    // Light enough to add only seconds to the start.
    private static readonly RunRequest WeekRun = new(
        Horizon.Days(7),
        [
            new(ModelCatalogue.Baseline),
            new(
                "gbm",
                new Dictionary<string, string>
                {
                    ["trees"] = "60",
                    ["leaves"] = "31",
                    ["samples"] = "50000",
                }
            ),
        ]
    )
    {
        Name = "The week ahead",
    };

    /// <summary>Returns whether every step is done.</summary>
    /// <param name="isFirst">Whether it also gets a forecast of the week and an outlook, and its tenant a phasor recording.</param>
    public async Task<bool> EnsureAsync(
        Caller analyst,
        Caller manager,
        PackedPortfolio portfolio,
        bool isFirst,
        CancellationToken cancellation
    )
    {
        await Task.Yield();
        try
        {
            Guid id = await loader.LoadAsync(analyst, portfolio, cancellation);
            while ((await uploads.ListAsync(analyst, id, cancellation)).Any(view => view.Job.IsOpen))
            {
                await Task.Delay(Pause, cancellation);
            }

            if (await runs.ListAsync(analyst, id, most: 1, cancellation) is [])
            {
                await StartAsync(analyst, id, FirstRun(portfolio.SegmentedBy), cancellation);
            }

            await programme.EnsureAsync(manager, id, cancellation);

            // Any earlier, its search would keep the summary and the ranking waiting.
            if (isFirst)
            {
                await DemoRecording.EnsureAsync(recordings, analyst, cancellation);
            }

            await RunsFinishedAsync(analyst, id, cancellation);
            if (await champion.EnsureDayAsync(analyst, id, isShowcase: isFirst && portfolio.IsSynthetic, cancellation) && isFirst)
            {
                if (await runs.ListAsync(analyst, id, most: 2, cancellation) is [_])
                {
                    await StartAsync(analyst, id, WeekRun, cancellation);
                    await RunsFinishedAsync(analyst, id, cancellation);
                }

                await champion.EnsureAsync(analyst, id, WeekRun.Horizon, WeekRun.Entries[^1].Model, cancellation);
            }

            await programme.CatchUpAsync(manager, id, cancellation);
            if (isFirst)
            {
                await outlook.EnsureAsync(analyst, id, portfolio, cancellation);
            }

            return true;
        }
        catch (InputException fault)
        {
            await Console.Error.WriteLineAsync(
                $"warning: {InputException.Printable(portfolio.Name)} is not fully set up. {fault.Message}"
            );
        }
        catch (NotFoundException)
        {
            // Someone has deleted the portfolio meanwhile.
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The next start carries on from here.
        }

        return false;
    }

    // Capped training brings the first report within a minute or so, whatever the data's size.
    private static RunRequest FirstRun(string? segments)
    {
        Dictionary<string, string> auto = new() { ["budget_minutes"] = "0.3" };
        if (segments is not null)
        {
            auto["segments"] = segments;
        }

        return new RunRequest(Horizon.Day, [new(ModelCatalogue.Baseline), new("last-week"), new(ModelCatalogue.Default, auto)])
        {
            Name = "First day-ahead comparison",
        };
    }

    private async Task StartAsync(Caller analyst, Guid id, RunRequest run, CancellationToken cancellation)
    {
        bool hasForecasts = (await uploads.ListAsync(analyst, id, cancellation)).Any(view =>
            view.Upload.Kind == UploadKind.WeatherForecast
        );
        RunRequest atGateClosure = run with
        {
            IssueTime = PackedPortfolio.GateClosure,
            DelayHours = 24,
            TargetWeather = hasForecasts ? TargetWeather.Issued : TargetWeather.Recorded,
        };
        await launcher.StartAsync(analyst, id, atGateClosure, cancellation);
    }

    private async Task RunsFinishedAsync(Caller analyst, Guid id, CancellationToken cancellation)
    {
        while (await runs.ListAsync(analyst, id, most: 1, cancellation) is [{ IsOpen: true }])
        {
            await Task.Delay(Pause, cancellation);
        }
    }
}
