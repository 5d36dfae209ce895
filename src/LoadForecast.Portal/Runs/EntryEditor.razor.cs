using LoadForecast.Core.Options;
using LoadForecast.Platform.Runs;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Runs;

public partial class EntryEditor
{
    private bool _open;

    [Parameter, EditorRequired]
    public required EntryChoice Choice { get; set; }

    [Parameter, EditorRequired]
    public required RunInputs Inputs { get; set; }

    [Parameter]
    public EventCallback Changed { get; set; }

    [Parameter]
    public EventCallback Removed { get; set; }

    // A clone may name one that has since been deleted.
    private IEnumerable<string> SavedNames =>
        Inputs.Groupings.Select(saved => saved.Name!).Union([Choice.SavedGrouping]).Except([""]);

    private IEnumerable<OptionSpec> Shown(bool basic) =>
        Choice.Model.Options.Where(option => option.IsBasic == basic && Choice.Needs(option));

    private Task ChangeAsync(Action change)
    {
        change();
        return Changed.InvokeAsync();
    }
}
