using LoadForecast.Core;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

/// <summary>Saves how an upload is read, or reads it as another was.</summary>
public partial class LayoutCard(LayoutStore layouts, UploadReview review)
{
    private readonly Attempt _save = new();
    private readonly Attempt _use = new();
    private string _name = "";
    private string _chosen = "";
    private string? _saved;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required UploadView View { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<SavedLayout> Layouts { get; set; }

    /// <summary>Whether there are corrections that the preview does not show yet.</summary>
    [Parameter]
    public bool IsEdited { get; set; }

    /// <summary>Called after a refusal too, since the page is then likely to be out of date.</summary>
    [Parameter, EditorRequired]
    public EventCallback Changed { get; set; }

    private async Task SaveAsync()
    {
        _saved = null;
        SavedLayout saved = await layouts.SaveAsync(Caller, View.Upload.Id, _name, CancellationToken.None, View.Upload.Stamp);
        _saved = $"Saved as {saved.Name}.";
    }

    private async Task UseAsync()
    {
        SavedLayout layout =
            _chosen == ""
                ? throw new InputException("Choose a layout first.")
                : await layouts.NamedAsync(Caller, _chosen, CancellationToken.None);
        await review.CorrectAsync(
            Caller,
            View.Upload.Id,
            layout.Kind,
            layout.Read().Options with
            {
                MeterId = View.Upload.ReadOptions()?.MeterId,
            },
            CancellationToken.None,
            View.Upload.Stamp
        );
    }

    private async Task RunAsync(Attempt attempt, Func<Task> step)
    {
        await attempt.RunAsync(step);
        await Changed.InvokeAsync();
    }
}
