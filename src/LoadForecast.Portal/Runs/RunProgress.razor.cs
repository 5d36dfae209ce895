using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Runs;

public partial class RunProgress
{
    [Parameter, EditorRequired]
    public required RunView View { get; set; }

    private IEnumerable<(EntryView, string)> Coloured =>
        View.Entries.Zip(Look.ColoursOf(View.Entries.Select(entry => entry.Model)));

    private static string Activity(EntryView entry) =>
        entry.Stage switch
        {
            null => "Waiting for a worker",
            JobKind.Group => "Grouping meters",
            JobKind.Fit => $"Training, {100 * entry.Progress:0}%",
            JobKind.Join => "Calibrating",
            _ => "Scoring",
        };
}
