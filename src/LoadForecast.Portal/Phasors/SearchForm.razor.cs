using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Phasors;

public partial class SearchForm(RecordingStore recordings)
{
    private readonly Attempt _attempt = new();
    private string _channels = "";
    private string _window = "";
    private Editing? _editing;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required Recording Recording { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Queued { get; set; }

    protected override void OnInitialized() =>
        (_channels, _window, _editing) = (Recording.ChannelPattern ?? "", $"{Recording.Window}", new Editing(Recording.Stamp));

    private async Task SearchAsync()
    {
        await _editing!.SaveAsync(seen =>
            recordings.SearchAgainAsync(
                Caller,
                Recording.Id,
                SearchSettings.Read(_channels, _window),
                CancellationToken.None,
                seen
            )
        );
        await Queued.InvokeAsync();
    }
}
