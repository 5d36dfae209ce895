using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Home;

public enum Urgency
{
    Failed,
    Warning,
    Hint,
}

/// <summary>Something that needs attention, with the place to deal with it. It goes away once that has been done.</summary>
public sealed record Concern(Urgency Urgency, string Portfolio, string Text, string Action, string Href)
{
    public static Concern Of(PortfolioView view, Alert alert) =>
        new(
            alert.Kind switch
            {
                AlertKind.FailedScoring
                or AlertKind.FailedTraining
                or AlertKind.FailedFeed
                or AlertKind.FailedDelivery
                or AlertKind.LateNomination => Urgency.Failed,
                AlertKind.ChallengerWon => Urgency.Hint,
                _ => Urgency.Warning,
            },
            view.Portfolio.Name,
            $"{alert.Title}.",
            "See why",
            alert.Path
        );

    /// <param name="findings">How many meters have each.</param>
    public static IEnumerable<Concern> Of(PortfolioView view, IReadOnlyDictionary<FindingKind, int> findings)
    {
        Guid id = view.Portfolio.Id;
        string name = view.Portfolio.Name;
        if (findings[FindingKind.Cleaned] is > 0 and var held)
        {
            string text = $"Suspect readings of {Wording.Count(held, "meter")} are held back.";
            yield return new(Urgency.Warning, name, text, "Review", Addresses.Of(id, PortfolioTab.Quality));
        }

        (FindingKind Kind, string What)[] odd =
        [
            (FindingKind.Spikes, "spikes"),
            (FindingKind.FlatLines, "values stuck for a day or more"),
            (FindingKind.ZeroRuns, "zeros for a day or more"),
        ];
        foreach ((FindingKind kind, string what) in odd.Where(each => findings[each.Kind] > 0))
        {
            yield return new(
                Urgency.Warning,
                name,
                $"There are {what} in the readings of {Wording.Count(findings[kind], "meter")}.",
                "See which",
                $"{Addresses.Of(id, PortfolioTab.Meters)}?show={kind.ToString().ToLowerInvariant()}"
            );
        }
    }

    /// <param name="uploads">Newest first.</param>
    /// <param name="isLive">Whether it has a champion, or is about to. New data is then routine, and calls for no run.</param>
    public static IEnumerable<Concern> Of(
        PortfolioView view,
        SummaryView summary,
        IReadOnlyList<UploadView> uploads,
        RunView? latestRun,
        bool isLive = false
    )
    {
        Guid id = view.Portfolio.Id;
        string data = Addresses.Of(id, PortfolioTab.Data);
        string meters = Addresses.Of(id, PortfolioTab.Meters);
        Concern New(Urgency urgency, string text, string action, string href) =>
            new(urgency, view.Portfolio.Name, text, action, href);

        // A later upload of the same kind is taken to be the remedy.
        foreach (
            UploadView failed in uploads.DistinctBy(each => each.Upload.Kind).Where(each => each.Job.State == JobState.Failed)
        )
        {
            yield return New(Urgency.Failed, $"{failed.Upload.FileName} could not be imported.", "See why", data);
        }

        if (uploads.Count(each => each.State is UploadState.Ready or UploadState.Open) is > 0 and var waiting)
        {
            yield return New(Urgency.Hint, $"{Wording.Count(waiting, "uploaded file")} not yet imported.", "Review", data);
        }

        if (summary.Job?.State == JobState.Failed)
        {
            yield return New(Urgency.Failed, "The latest data could not be summarised.", "See why", Addresses.Of(id));
        }

        if (latestRun?.State == JobState.Failed)
        {
            int failed = latestRun.Entries.Count(entry => entry.State == JobState.Failed);
            yield return New(
                Urgency.Failed,
                $"{Wording.Count(failed, "model")} failed in {latestRun.Run.Name}.",
                "See why",
                $"runs/{latestRun.Run.Id}"
            );
        }

        if (uploads.Any(each => each.Job.IsOpen) || summary.Job?.IsOpen == true)
        {
            yield break;
        }

        if (view.Data is not { Readings: > 0 })
        {
            yield return New(Urgency.Hint, "There are no readings yet.", "Go to uploads", data);
        }

        if (summary.Summary is not { } figures)
        {
            yield break;
        }

        if (figures.SilentMeters > 0)
        {
            yield return New(
                Urgency.Warning,
                $"{Wording.Count(figures.SilentMeters, "meter")} stopped reporting over {MeterSummary.DaysUntilSilent} days before the rest.",
                "See which",
                $"{meters}?show=silent&sort=last"
            );
        }

        if (figures.PatchyMeters > 0)
        {
            yield return New(
                Urgency.Warning,
                $"Over {Texts.Percent(1 - MeterSummary.FairCompleteness, 0)} of the readings are missing for {Wording.Count(figures.PatchyMeters, "meter")}.",
                "See which",
                $"{meters}?show=patchy&sort=completeness"
            );
        }

        if (figures.WeatherShare <= Weather.NeededShare)
        {
            yield return New(
                Urgency.Hint,
                $"Weather records cover {Texts.Percent(figures.WeatherShare, 0)} of the period, too little for models to use.",
                "Go to uploads",
                data
            );
        }

        if (isLive)
        {
            yield break;
        }

        if (latestRun is { State: JobState.Succeeded })
        {
            yield return New(
                Urgency.Hint,
                "No model makes daily forecasts.",
                "Choose one",
                Addresses.Of(id, PortfolioTab.Models)
            );
        }

        if (latestRun is null || latestRun.Run.DataVersion < figures.DataVersion)
        {
            yield return New(
                Urgency.Hint,
                latestRun is null ? "No models have been compared yet." : "The data has changed since the latest run.",
                "Go to runs",
                Addresses.Of(id, PortfolioTab.Runs)
            );
        }
    }
}
