using LoadForecast.Platform.Storage;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web.Virtualization;

namespace LoadForecast.Portal.Shell;

/// <summary>A table of any length that scrolls. Only the rows in view are read and rendered.</summary>
public partial class LongTable<T>
{
    private const float RowHeight = 40;

    private Virtualize<T>? _window;
    private Listing<T>? _shown;
    private string? _fault;

    [Parameter, EditorRequired]
    public required string Label { get; set; }

    [Parameter, EditorRequired]
    public required Listing<T> Rows { get; set; }

    /// <summary>Whether a phone gets each row as a block, without the headings.</summary>
    [Parameter]
    public bool Stacks { get; set; }

    [Parameter, EditorRequired]
    public required RenderFragment Head { get; set; }

    [Parameter, EditorRequired]
    public required RenderFragment<T> Row { get; set; }

    protected override async Task OnParametersSetAsync()
    {
        // New figures leave the table where it is scrolled to. Another query starts a new one.
        bool hasNewFigures = !ReferenceEquals(_shown, Rows) && Equals(_shown?.Query, Rows.Query);
        _shown = Rows;
        if (hasNewFigures && _window is not null)
        {
            await _window.RefreshDataAsync();
        }
    }

    private async ValueTask<ItemsProviderResult<T>> ReadAsync(ItemsProviderRequest asked)
    {
        Listing<T> rows = Rows;
        try
        {
            IReadOnlyList<T> slice = await rows.Read(asked.StartIndex, asked.Count, asked.CancellationToken);
            Report(fault: null);
            return new(slice, rows.Count);
        }
        catch (Exception) when (asked.CancellationToken.IsCancellationRequested)
        {
            // The user has scrolled on. SqlClient reports the cancelled query as a fault of its own.
        }
        catch (NotFoundException gone)
        {
            Report(gone.Message);
        }
        catch (Exception fault) when (fault.IsOutage())
        {
            Report(fault.OutageMessage());
        }

        return new([], rows.Count);
    }

    private void Report(string? fault)
    {
        if (_fault != fault)
        {
            _fault = fault;
            StateHasChanged();
        }
    }
}
