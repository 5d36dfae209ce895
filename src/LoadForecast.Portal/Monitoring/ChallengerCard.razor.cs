using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Monitoring;

public partial class ChallengerCard
{
    [Parameter, EditorRequired]
    public required DeploymentView View { get; set; }

    private static string Status(RefitView view)
    {
        Refit refit = view.Refit;
        string name = $"Version {view.Version?.Number} ({ModelWords.Model(view.Version?.Model ?? "")})";
        string days = refit is { TrialFrom: { } from, TrialTo: { } to } ? Texts.Days(from, to) : "";
        return refit.State switch
        {
            _ when view.Error is { } error => $"The refit of version {refit.SourceNumber} failed. {error}",
            RefitState.Training =>
                $"Version {refit.SourceNumber} is being refitted on all the data: {Texts.Percent(view.Progress, 0)}.",
            RefitState.OnTrial => $"{name} is on trial for {days}. It is scored when those days' readings have come.",
            RefitState.Won => $"{name} won its trial on {days}, and waits for approval.",
            RefitState.Promoted => $"{name} won its trial on {days}, and was promoted.",
            _ => $"{name} lost its trial on {days}, so the champion stayed.",
        };
    }
}
