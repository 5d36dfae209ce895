using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Reports;

/// <summary>A part of the report that shows one page of meters.</summary>
public abstract class MeterSection : ReportSection
{
    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Inject]
    public required RunMeters Meters { get; set; }

    /// <summary>Null while it loads.</summary>
    protected Paged<MeterResults>? Found { get; private set; }

    protected abstract ResultQuery Query { get; }

    protected override async Task OnParametersSetAsync()
    {
        ReportState asked = State;
        Paged<MeterResults> page = await Meters.FindAsync(Caller, Report.Run.Id, Query, CancellationToken.None);
        Found = asked == State ? page : Found;
    }
}
