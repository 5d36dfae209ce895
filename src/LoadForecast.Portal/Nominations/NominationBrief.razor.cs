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

    private string HowTheDoubtStands =>
        View.State == NominationState.Held ? "It is held."
        : View.Row?.ApprovedBy is not null ? "It was approved in spite of this."
        : "It was locked in doubt.";

    private string WhatLocksIfNobodyActs =>
        Desk.IfNobodyActs is { } other
            ? $" If nobody acts, {View.Market.Energy(other.TotalKwh)} is locked. {other.Reasons[^1]}"
            : " Nothing sounder is at hand, so this is locked if nobody acts.";

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(_drawn, Desk))
        {
            _chart = View.Nominated is null ? null : NominationChart.Of(Desk);
            _drawn = Desk;
        }
    }
}
