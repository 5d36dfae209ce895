using LoadForecast.Formats.Interpretation;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class RoleSelect
{
    [Parameter, EditorRequired]
    public required IEnumerable<ColumnRole> Roles { get; set; }

    [Parameter, EditorRequired]
    public ColumnRole Value { get; set; }

    [Parameter, EditorRequired]
    public EventCallback<ColumnRole> ValueChanged { get; set; }

    [Parameter(CaptureUnmatchedValues = true)]
    public Dictionary<string, object>? Attributes { get; set; }

    private static string InWords(ColumnRole role) =>
        role switch
        {
            ColumnRole.Ignore => "Not used",
            ColumnRole.Meter => "Meter id",
            ColumnRole.Time => "Date or time",
            ColumnRole.Start => "Start date or time",
            ColumnRole.End => "End date or time",
            ColumnRole.Slot => "Number of the interval in its day",
            ColumnRole.Offset => "UTC offset",
            ColumnRole.Duration => "Length in minutes",
            ColumnRole.Revised => "Time of revision",
            ColumnRole.Import => "Import (taken from the grid)",
            ColumnRole.Export => "Export (sent to the grid)",
            ColumnRole.Net => "Net (import less export)",
            ColumnRole.Register => "Register or direction",
            ColumnRole.Status => "Status (actual or estimated)",
            ColumnRole.Cloud => "Cloud cover",
            ColumnRole.Issued => "Time of the forecast's issue",
            ColumnRole.DayAheadPrice => "Day-ahead price",
            ColumnRole.ShortPrice => "Price when short",
            ColumnRole.LongPrice => "Price when long",
            ColumnRole.ImbalancePrice => "Single imbalance price",
            _ => role.ToString(),
        };
}
