using LoadForecast.Formats.Interpretation;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class TableMap
{
    private readonly string _group = $"header-{Guid.NewGuid():N}";

    [Parameter, EditorRequired]
    public required TableTop Top { get; set; }

    /// <summary>0 if there is no header.</summary>
    [Parameter, EditorRequired]
    public int HeaderLine { get; set; }

    /// <summary>The role of each column that is shown.</summary>
    [Parameter, EditorRequired]
    public required IReadOnlyList<ColumnRole> Columns { get; set; }

    [Parameter, EditorRequired]
    public required IEnumerable<ColumnRole> Roles { get; set; }

    [Parameter]
    public string? Question { get; set; }

    [Parameter, EditorRequired]
    public EventCallback<int> HeaderChanged { get; set; }

    [Parameter, EditorRequired]
    public EventCallback<(int Index, ColumnRole Role)> RoleChanged { get; set; }

    private string NameOf(int index) =>
        Top.Rows.Zip(Top.Lines).FirstOrDefault(row => row.Second == HeaderLine).First?.ElementAtOrDefault(index)
            is [_, ..] heading
            ? $"Column {index + 1}, {heading}"
            : $"Column {index + 1}";
}
