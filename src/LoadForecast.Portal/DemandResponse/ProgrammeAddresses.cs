using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Portfolios;

namespace LoadForecast.Portal.DemandResponse;

/// <summary>The pages of a programme. All but the first are at its address plus their name.</summary>
public enum ProgrammeTab
{
    Queue,
    Selection,
    Peaks,
    Events,
    Settings,
}

internal static class ProgrammeAddresses
{
    public static string Of(Guid id, ProgrammeTab tab = ProgrammeTab.Queue) =>
        tab == ProgrammeTab.Queue ? $"programmes/{id}" : $"programmes/{id}/{tab.ToString().ToLowerInvariant()}";

    public static string OfCandidate(Guid id, string meterId) => $"{Of(id)}/candidate?id={Uri.EscapeDataString(meterId)}";

    public static string OfBrief(Guid id, string meterId) => $"{Of(id)}/brief?id={Uri.EscapeDataString(meterId)}";

    public static string OfEvent(ResponseEvent called) => $"{Of(called.ProgrammeId, ProgrammeTab.Events)}/{called.Id}";

    public static string OfExport(Guid id, string file, QueueQuery query) =>
        $"{Of(id)}/files/{file}?search={Uri.EscapeDataString(query.Search)}&state={query.State}&show={query.Scope}&order={query.Order}";

    /// <summary>The breadcrumbs of a page below a programme's tab.</summary>
    public static IReadOnlyList<(string Text, string Href)> TrailTo(ProgrammeView view, ProgrammeTab tab) =>
        [.. Addresses.TrailTo(view.Portfolio, PortfolioTab.Programmes), (view.Programme.Name, Of(view.Id, tab))];
}
