using LoadForecast.Core.Quality;
using LoadForecast.Platform.Meters;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Meters;

public partial class MetersPage(NavigationManager navigation)
{
    // The rest are on each meter's page, and the search finds them too.
    private const int MostAttributes = 3;

    private MeterQuery _listed = new();
    private Listing<MeterSummary>? _rows;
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
        int count = await CountAsync(asked);
        _showsSolar = await CountAsync(new() { Filter = MeterFilter.Solar }) > 0;
        _listed = asked;
        _rows = new((Id, asked), count, (skipped, most, scrolled) =>
            Meters.SliceAsync(Caller, Id, asked, skipped, most, scrolled)
        );
    }
}
