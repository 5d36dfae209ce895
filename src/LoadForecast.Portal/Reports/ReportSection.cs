using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace LoadForecast.Portal.Reports;

/// <summary>A part of the report. It renders only for a new state, so it can make its charts' data in its markup.</summary>
public abstract class ReportSection : ComponentBase
{
    [Parameter, EditorRequired]
    public required ReportState State { get; set; }

    [Inject]
    public required NavigationManager Navigation { get; set; }

    protected RunReport Report => State.Report;

    protected ScoredEntry Focus => State.Focus;

    public override Task SetParametersAsync(ParameterView parameters) =>
        parameters.GetValueOrDefault<ReportState>(nameof(State)) == State
            ? Task.CompletedTask
            : base.SetParametersAsync(parameters);

    protected static long TimeOf(DateOnly day) => ChartData.TimeOf(LocalDate.FromDateOnly(day).AtMidnight());

    /// <summary>The address of the forecast chart for a meter.</summary>
    protected string ChartOf(string meterId) => Navigation.With(("view", null), ("meter", meterId), ("window", null));

    /// <summary>The address of the forecast chart for the total on a day.</summary>
    protected string ChartOf(DateOnly day) =>
        Navigation.With(("view", null), ("meter", null), ("window", new TimeWindow(TimeOf(day), TimeOf(day.AddDays(1)))));
}
