using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Groupings;

public partial class GroupingPage(
    PortfolioStore portfolios,
    MeterStore meters,
    GroupingStore groupings,
    NavigationManager navigation
)
{
    private readonly Attempt _naming = new();
    private PortfolioView? _portfolio;
    private IReadOnlyList<string> _attributes = [];
    private GroupingView? _view;
    private Editing? _editing;
    private bool _isStale;
    private string _name = "";

    [Parameter]
    public Guid Id { get; set; }

    [Parameter]
    public Guid GroupingId { get; set; }

    [SupplyParameterFromQuery]
    public string? Profile { get; set; }

    /// <summary>The page of groups.</summary>
    [SupplyParameterFromQuery]
    public string? Groups { get; set; }

    /// <summary>The group whose meters are listed, if not all.</summary>
    [SupplyParameterFromQuery]
    public string? Group { get; set; }

    [SupplyParameterFromQuery]
    public string? Search { get; set; }

    /// <summary>The page of meters.</summary>
    protected override bool IsLive => _view?.Job.IsOpen == true;

    protected override bool Follows(JobNews news) => news.Touches(_view?.Job);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        bool isAnother = _view?.Saved.Id != GroupingId || _view.Saved.PortfolioId != Id;
        if (isAnother || IsLive || _isStale)
        {
            _isStale = false;
            _portfolio = await portfolios.GetAsync(Caller, Id, cancellation);
            _attributes = (await meters.SummaryAsync(Caller, Id, cancellation)).Summary?.Attributes ?? [];
            GroupingView view = await groupings.GetAsync(Caller, GroupingId, cancellation);
            _view = view.Saved.PortfolioId == Id ? view : throw new NotFoundException("grouping");
            if (isAnother)
            {
                (_name, _editing) = (view.Saved.Name ?? "", new(view.Saved.NameStamp));
            }
        }
    }

    private Task ReadAgainAsync()
    {
        _isStale = true;
        return ReloadAsync();
    }

    private async Task NameAsync()
    {
        await _editing!.SaveAsync(seen => groupings.NameAsync(Caller, GroupingId, _name, CancellationToken.None, seen));
        await ReadAgainAsync();
    }

    private async Task DeleteAsync()
    {
        await groupings.DeleteAsync(Caller, GroupingId, CancellationToken.None);
        navigation.NavigateTo(Addresses.Of(Id, PortfolioTab.Groupings));
    }
}
