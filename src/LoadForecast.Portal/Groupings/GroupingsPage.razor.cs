using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Meters;

namespace LoadForecast.Portal.Groupings;

public partial class GroupingsPage(GroupingStore groupings)
{
    private IReadOnlyList<SavedGrouping> _saved = [];
    private SavedGrouping? _draft;

    protected override async Task LoadTabAsync(PortfolioSummary? summary, CancellationToken cancellation) =>
        (_saved, _draft) = (
            await groupings.ListAsync(Caller, Id, cancellation),
            await groupings.FindDraftAsync(Caller, Id, cancellation)
        );
}
