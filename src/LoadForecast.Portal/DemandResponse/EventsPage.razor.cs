using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.DemandResponse;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class EventsPage(EventResults events)
{
    private const int MostLabels = 10;

    private IReadOnlyList<EventView> _events = [];

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => base.IsLive || _events.Any(called => called.IsPending);

    internal static string Lack(EventView called) =>
        called switch
        {
            { IsPending: true } => $"{ProgrammeWords.BeingMeasured}.",
            { Job.Error: { } error } => error,
            { Report: { } report } => string.Join(' ', report.By().Doubts),
            _ => "There are no readings for this time. It is measured when they come.",
        };

    protected override async Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation) =>
        _events = await events.ListAsync(Caller, Id, cancellation);

    private static Reduction? ReductionOf(EventView called) => called.IsPending ? null : called.Report?.By().Reduction;
}
