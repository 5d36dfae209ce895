using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using MudBlazor;
using NodaTime;

namespace LoadForecast.Portal.Nominations;

public partial class TotalPage(NominationStore nominations, NominationFiles files, NavigationManager navigation)
{
    private readonly Attempt _sum = new();
    private List<NominationView>? _views;
    private (NominationTotal Total, ChartData Chart)? _total;

    [SupplyParameterFromQuery]
    public string? Day { get; set; }

    /// <summary>The ids of the portfolios to leave out, with commas between them.</summary>
    [SupplyParameterFromQuery]
    public string? Without { get; set; }

    protected override bool IsLive => Unavailable is null;

    protected override bool Follows(JobNews news) =>
        news.HasStartOrEnd || (_views ?? []).Exists(view => news.Touches(view.Portfolio.Id));

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        LocalDate? day = NominationAddresses.DayOrNone(Day)
            ?? (await nominations.LeadingAsync(Caller, day: null, cancellation)).Min(view => (LocalDate?)view.Day);
        List<NominationView> views = [.. await nominations.LeadingAsync(Caller, day, cancellation)];

        (NominationTotal, ChartData)? found = null;
        await _sum.RunAsync(async () =>
        {
            if (views.Where(Counts).Select(view => view.Portfolio.Id).ToArray() is [_, ..] counted)
            {
                NominationTotal total = await files.TotalAsync(Caller, views[0].Day, counted, new FileTerms(), cancellation);
                found = (total, NominationChart.Of(total.Required));
            }
        });
        _views = views;
        _total = found;
    }

    private static string AddressOfFile(NominationTotal total, string file)
    {
        string portfolios = string.Concat(total.Parts.Select(part => $"portfolio={part.Portfolio.Id}&"));
        return $"nominations/{total.Day:uuuu-MM-dd}/files/{file}?{portfolios}";
    }

    private bool Counts(NominationView view) => Without?.Contains($"{view.Portfolio.Id}", StringComparison.Ordinal) != true;

    private void Toggle(NominationView changed) =>
        navigation.Set(
            (
                "without",
                string.Join(',', _views!.Where(view => Counts(view) == (view == changed)).Select(view => view.Portfolio.Id))
            )
        );
}
