using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class LayoutTable(LayoutStore store)
{
    private const int MostOptions = 12;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<SavedLayout> Layouts { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Deleted { get; set; }

    private static string InWords(SavedLayout layout)
    {
        string[] options =
        [
            .. layout.Read().Typed().SelectMany(option => option.Value, (option, value) => $"{option.Key} {value}"),
        ];
        return options is []
            ? "None"
            : string.Join(", ", options.Take(MostOptions)) + (options.Length > MostOptions ? " and more" : "");
    }

    private async Task DeleteAsync(SavedLayout saved)
    {
        try
        {
            await store.DeleteAsync(Caller, saved.Id, CancellationToken.None);
        }
        finally
        {
            await Deleted.InvokeAsync();
        }
    }
}
