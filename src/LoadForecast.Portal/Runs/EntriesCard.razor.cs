using LoadForecast.Forecasting.Contract;
using LoadForecast.Portal.Shell;
using MudBlazor;

namespace LoadForecast.Portal.Runs;

public partial class EntriesCard
{
    private string? _adding;
    private ActionButton? _add;

    private IEnumerable<ModelDescriptor> Offered => Form.Inputs.Catalogue.Models.Where(model => model.Serves(Form.Horizon.Shown));

    private ModelDescriptor Adding => Offered.FirstOrDefault(model => model.Id == _adding) ?? Offered.First();

    // The button that was pressed goes with its entry, and would take the keyboard's focus with it.
    private async Task RemoveAsync(EntryChoice choice)
    {
        await ChangeAsync(() => Form.Entries.Remove(choice));
        await _add!.FocusAsync();
    }
}
