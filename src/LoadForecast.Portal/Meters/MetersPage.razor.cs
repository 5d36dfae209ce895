using LoadForecast.Core.Quality;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web.Virtualization;

namespace LoadForecast.Portal.Meters;

public partial class MetersPage(NavigationManager navigation)
{
    // The rest are on each meter's page, and the search finds them too.
    private const int MostAttributes = 3;

    private MeterQuery _listed = new();
    private Virtualize<MeterSummary>? _rows;
    private int _count;
    private bool _showsSolar;

    [SupplyParameterFromQuery]
    public string? Search { get; set; }

    /// <summary>A <see cref="MeterFilter"/> or a <see cref="FindingKind"/>.</summary>
    [SupplyParameterFromQuery]
    public string? Show { get; set; }

    [SupplyParameterFromQuery]
    public string? Sort { get; set; }

    [SupplyParameterFromQuery]
    public string? Order { get; set; }

    private MeterQuery Asked =>
        new(Search ?? "", UrlState.Choice<MeterOrder>(Sort), Order == "desc")
        {
            Filter = UrlState.Choice<MeterFilter>(Show),
            Finding = Enum.TryParse(Show, ignoreCase: true, out FindingKind kind) && Enum.IsDefined(kind) ? kind : null,
        };

    private string Shown => Asked is { Filter: MeterFilter.All, Finding: null } ? "" : Show!.ToLowerInvariant();

    protected override async Task LoadTabAsync(PortfolioSummary? summary, CancellationToken cancellation)
    {
        MeterQuery asked = Asked;
        async Task<int> CountAsync(MeterQuery query) => (await Meters.ListAsync(Caller, Id, query, cancellation)).Paging.Total;
        bool isSameList = asked == _listed;
        (_count, _showsSolar, _listed) = (
            await CountAsync(asked),
            await CountAsync(new() { Filter = MeterFilter.Solar }) > 0,
            asked
        );

        // New figures leave the list where it is scrolled to. Another query starts a new one.
        await (isSameList && _rows is not null ? _rows.RefreshDataAsync() : Task.CompletedTask);
    }

    private async ValueTask<ItemsProviderResult<MeterSummary>> SliceAsync(ItemsProviderRequest asked)
    {
        try
        {
            return new(
                await Meters.SliceAsync(Caller, Id, _listed, asked.StartIndex, asked.Count, asked.CancellationToken),
                _count
            );
        }
        catch (Exception fault) when (fault.IsOutage() || asked.CancellationToken.IsCancellationRequested)
        {
            // The page says so itself when the database is away.
            return new([], _count);
        }
    }
}
