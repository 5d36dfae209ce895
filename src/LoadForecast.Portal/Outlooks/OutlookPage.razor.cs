using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public enum OutlookPart
{
    Volume,
    Scenarios,
    Cover,
    Variance,
}

public partial class OutlookPage(OutlookStore outlooks, NavigationManager navigation)
{
    private const int OutlooksAtOnce = 10;

    private static readonly (OutlookPart, string)[] Parts =
    [
        (OutlookPart.Volume, "Volume"),
        (OutlookPart.Scenarios, "Scenarios"),
        (OutlookPart.Cover, "Hedge cover"),
        (OutlookPart.Variance, "Weather and variance"),
    ];

    private Paged<IssuedOutlook>? _all;
    private OutlookView? _view;
    private bool _isMissing;

    /// <summary>The latest is shown if none is named.</summary>
    [SupplyParameterFromQuery(Name = "outlook")]
    public string? Chosen { get; set; }

    [SupplyParameterFromQuery(Name = "view")]
    public string? PartName { get; set; }

    [SupplyParameterFromQuery]
    public string? Segment { get; set; }

    [SupplyParameterFromQuery]
    public string? By { get; set; }

    [SupplyParameterFromQuery(Name = "scenario")]
    public string? Under { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    [SupplyParameterFromQuery]
    public string? Blocks { get; set; }

    // Colleagues enter blocks, and uploads bring scores.
    protected override bool IsLive => Unavailable is null;

    private NavigationManager Navigation => navigation;

    private OutlookPart Part => UrlState.Choice<OutlookPart>(PartName);

    protected override bool Follows(JobNews news) => base.Follows(news) || news.Touches(Id) || news.Touches(_view?.Job);

    protected override async Task LoadTabAsync(PortfolioSummary? summary, CancellationToken cancellation)
    {
        async Task<OutlookView?> FindAsync(Guid? id)
        {
            try
            {
                return
                    id is not null
                    && await outlooks.GetAsync(Caller, id.Value, cancellation) is var view
                    && view.Issued.PortfolioId == Id
                    ? view
                    : null;
            }
            catch (NotFoundException)
            {
                return null;
            }
        }

        OutlookView? chosen = await FindAsync(Guid.TryParse(Chosen, out Guid id) ? id : null);
        OutlookView? shown = chosen
            ?? await FindAsync(
                (await outlooks.ListAsync(Caller, Id, 1, 1, cancellation)).Items is [var latest] ? latest.Id : null
            );
        _all = await outlooks.ListAsync(Caller, Id, UrlState.Number(Page, 1), OutlooksAtOnce, cancellation);

        // Charts are drawn again for each new object, so what has not changed stays as it is.
        (_view, _isMissing) = (StampOf(shown) == StampOf(_view) ? _view : shown, Chosen is not null && chosen is null);
    }

    private static Stamp StampOf(OutlookView? view) =>
        Stamp.Of(
            new
            {
                view?.Issued.Id,
                view?.Issued.Scores,
                view?.State,
                JobState = view?.Job?.State,
                view?.Job?.Progress,
                Hedges = view?.Hedges.Select(block => block.Id),
            }
        );

    private static string MonthsInBand(IssuedOutlook issued)
    {
        MonthScore[] scores = issued.ReadScores();
        if (scores is [_, ..])
        {
            int inBand = scores.Count(month => month.IsInBand80);
            return $"{inBand} of {scores.Length}";
        }

        return issued.DataVersion is null ? "Not made" : "None has ended";
    }

    private string? SegmentOf(Outlook outlook) => outlook.SegmentNames().Contains(Segment) ? Segment : null;

    private async Task DeleteAsync()
    {
        await outlooks.DeleteAsync(Caller, _view!.Issued.Id, CancellationToken.None);
        navigation.NavigateTo(Addresses.Of(Id, PortfolioTab.Outlook), replace: true);
        await ReloadAsync();
    }
}
