using LoadForecast.Core;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class CustomerResult
{
    [Parameter, EditorRequired]
    public Guid ProgrammeId { get; set; }

    [Parameter, EditorRequired]
    public required CustomerOutcomes Customer { get; set; }

    [Parameter, EditorRequired]
    public required EventReport Report { get; set; }

    [Parameter, EditorRequired]
    public required string Method { get; set; }

    [Parameter, EditorRequired]
    public BarData? Chart { get; set; }

    private string Making(Baseline baseline) =>
        $"{BaselineMethod.Named(Method).Summary} "
        + baseline switch
        {
            { Ratio: { } ratio } => $"It was multiplied by {ratio:0.000}.",
            { AddedKwh: { } added } => $"{added:+0.###;-0.###;0} kWh were added to each interval.",
            { FittedDays: { } days } => $"It learned from {Wording.Count(days, "day")}, and started from these.",
            _ => "",
        };
}
