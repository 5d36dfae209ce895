using LoadForecast.Evaluation.Costs;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Registry;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Market;

public partial class LiveWorthCard
{
    [Parameter, EditorRequired]
    public required LiveWorthView View { get; set; }

    [Parameter, EditorRequired]
    public required Deployment Deployment { get; set; }

    private NominationTerms Terms => Deployment.ReadTerms();

    private IEnumerable<(string, string, NominationTerms?)> Offers
    {
        get
        {
            foreach (BlendOffer blend in View.Worth.Blends)
            {
                yield return ($"{blend}", "Use this blend", Terms with { Rival = blend.Rival, RivalShare = blend.Share });
            }

            if (View.Worth.Advice is { } advice)
            {
                yield return (
                    advice,
                    "Follow the prices",
                    View.Worth.Lean?.Quantile is null ? null : Terms with { Quantile = NominationTerms.Cheapest }
                );
            }
        }
    }
}
