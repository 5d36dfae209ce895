using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Registry;

public partial class ModelsPage
{
    public const int MostCompared = 4;

    private const int StepsShown = 12;

    private Paged<VersionView>? _versions;
    private IReadOnlyList<VersionView> _compared = [];
    private IReadOnlyList<AuditEntry> _history = [];

    /// <summary>The numbers of those to compare, with dashes between them.</summary>
    [SupplyParameterFromQuery]
    public string? Versions { get; set; }

    /// <summary>A run's entry, to show its version.</summary>
    [SupplyParameterFromQuery]
    public string? Entry { get; set; }

    [SupplyParameterFromQuery]
    public string? Show { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    private bool ShowsArchived => Show == "archived";

    protected override async Task LoadTabAsync(LiveState state, CancellationToken cancellation)
    {
        int[] numbers = Guid.TryParse(Entry, out Guid entry)
            ? [(await Registry.OfEntryAsync(Caller, entry, cancellation)).Number]
            : [.. (Versions ?? "").Split('-').Select(number => UrlState.Number(number, 0)).TakeLast(MostCompared)];
        (_compared, _history, _versions) = (
            await Registry.FindAsync(Caller, Id, numbers, cancellation),
            await Registry.HistoryAsync(Caller, Id, StepsShown, cancellation),
            await Registry.ListAsync(Caller, Id, ShowsArchived, UrlState.Number(Page, 1), cancellation)
        );
    }
}
