using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Phasors;

public partial class RecordingsPage(RecordingStore recordings, NavigationManager navigation)
{
    private Paged<RecordingView>? _list;

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    // An empty list keeps looking too, so that a first recording appears by itself.
    protected override bool IsLive => _list is { Items: var items } && (items is [] || items.Any(view => view.Job.IsOpen));

    protected override bool Follows(JobNews news) => news.HasStartOrEnd || news.Touches(_list!.Items.Select(view => view.Job));

    protected override async Task LoadAsync(CancellationToken cancellation) =>
        _list = await recordings.ListAsync(Caller, UrlState.Number(Page, 1), size: 25, cancellation);

    private async Task ShowUploadedAsync(Guid? id)
    {
        if (id is null)
        {
            await ReloadAsync();
        }
        else
        {
            navigation.NavigateTo($"recordings/{id}");
        }
    }
}
