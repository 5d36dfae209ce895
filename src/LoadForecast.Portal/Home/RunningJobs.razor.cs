using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Home;

public partial class RunningJobs
{
    [Parameter, EditorRequired]
    public required IReadOnlyList<RunView> Runs { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<PortfolioJob> Jobs { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<RecordingView> Searches { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<PortfolioView> Portfolios { get; set; }

    [Parameter]
    public int? AtOnce { get; set; }

    private IEnumerable<(string Text, string Subject, string Href, double Progress, bool IsQueued)> Rows =>
        Runs.Select(view =>
                (
                    view.Run.Name,
                    view.Portfolio.Name,
                    $"runs/{view.Run.Id}",
                    view.Entries.Average(entry => entry.Progress),
                    view.State == JobState.Queued
                )
            )
            .Concat(
                from open in Jobs.DistinctBy(open => (open.PortfolioId, open.Job.Kind.Doing()))
                join view in Portfolios on open.PortfolioId equals view.Portfolio.Id
                select (
                    open.Job.Kind.Doing(),
                    view.Portfolio.Name,
                    AddressOf(open),
                    open.Job.Progress,
                    open.Job.State == JobState.Queued
                )
            )
            .Concat(
                Searches.Select(view =>
                    (
                        view.Job.Kind.Doing(),
                        view.Recording.FileName,
                        $"recordings/{view.Recording.Id}",
                        view.Job.Progress,
                        view.Job.State == JobState.Queued
                    )
                )
            );

    private static string AddressOf(PortfolioJob open) =>
        open.Job.Kind switch
        {
            JobKind.StudyGrouping => Addresses.OfGrouping(open.PortfolioId, open.Job.SubjectId),
            JobKind.Group or JobKind.Fit or JobKind.Join or JobKind.Prune => Addresses.Of(open.PortfolioId, PortfolioTab.Models),
            JobKind.Forecast => Addresses.Of(open.PortfolioId, PortfolioTab.Forecast),
            JobKind.MakeOutlook => Addresses.OfOutlook(open.PortfolioId, open.Job.SubjectId),
            JobKind.Review or JobKind.Trial => Addresses.Of(open.PortfolioId, PortfolioTab.Monitoring),
            JobKind.RankCandidates or JobKind.SelectCustomers or JobKind.MeasureEvent => $"programmes/{open.Job.ChainId}",
            JobKind.Collect or JobKind.Deliver => $"connections/{open.Job.SubjectId}",
            JobKind.Summarise => Addresses.Of(open.PortfolioId),
            _ => Addresses.Of(open.PortfolioId, PortfolioTab.Data),
        };
}
