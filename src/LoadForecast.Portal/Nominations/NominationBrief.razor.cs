using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Nominations;

public partial class NominationBrief
{
    private ChartData? _chart;
    private DeskView? _drawn;

    [Parameter, EditorRequired]
    public required DeskView Desk { get; set; }

    [Parameter]
    public int ChartHeight { get; set; } = 340;

    private NominationView View => Desk.Nomination;

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(_drawn, Desk))
        {
            _chart = View.Nominated is null ? null : NominationChart.Of(Desk);
            _drawn = Desk;
        }
    }
}
