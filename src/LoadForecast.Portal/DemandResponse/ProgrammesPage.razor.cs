using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;

namespace LoadForecast.Portal.DemandResponse;

public partial class ProgrammesPage(ProgrammeStore programmes)
{
    private IReadOnlyList<ProgrammeView> _programmes = [];

    protected override bool IsLive => base.IsLive || _programmes.Any(view => view.OpenJob is not null);

    protected override bool Follows(JobNews news) => base.Follows(news) || news.Touches(_programmes.Select(view => view.OpenJob));

    protected override async Task LoadTabAsync(PortfolioSummary? summary, CancellationToken cancellation) =>
        _programmes = await programmes.ListAsync(Caller, Id, cancellation);
}
