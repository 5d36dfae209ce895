using LoadForecast.Core.Quality;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Quality;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Quality;

public partial class QualityPage(QualityReview review)
{
    private const int PageSize = 25;

    private readonly Attempt _accepting = new();
    private readonly Attempt _excluding = new();
    private IReadOnlyList<Incident>? _incidents;
    private IReadOnlyList<Ruling> _rulings = [];
    private string _from = "";
    private string _to = "";
    private string _name = "";

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    /// <summary>The page of accepted readings.</summary>
    [SupplyParameterFromQuery]
    public string? Accepted { get; set; }

    /// <summary>The page of abnormal periods.</summary>
    [SupplyParameterFromQuery]
    public string? Periods { get; set; }

    protected override async Task LoadTabAsync(PortfolioSummary? summary, CancellationToken cancellation) =>
        (_incidents, _rulings) = (
            await review.IncidentsAsync(Caller, Id, cancellation),
            await review.RulingsAsync(Caller, Id, cancellation)
        );

    private async Task AcceptAsync(Incident incident)
    {
        await _accepting.RunAsync(() => review.AcceptAsync(Caller, Id, incident.Key, CancellationToken.None));
        await ReloadAsync();
    }

    private async Task WithdrawAsync(Attempt attempt, Ruling ruling)
    {
        await attempt.RunAsync(() => review.WithdrawAsync(Caller, ruling.Id, CancellationToken.None));
        await ReloadAsync();
    }

    private async Task ExcludeAsync()
    {
        await review.ExcludeAsync(Caller, Id, _from, _to, _name, CancellationToken.None);
        _from = "";
        _to = "";
        _name = "";
        await ReloadAsync();
    }
}
