using LoadForecast.Platform.Market;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Nominations;

public partial class MarketForm(MarketStore market, PortfolioStore portfolios)
{
    private const string UnitLabel = "Files are in";
    private const string PeriodLabel = "Settlement period";
    private const string LossLabel = "Loss factor";
    private const string CurrencyLabel = "Currency";

    private Draft _draft = null!;

    protected override void OnInitialized() => _draft = new(FieldsOf(State.Portfolio.ReadMarket()));

    private static StoredFields FieldsOf(MarketTerms terms) =>
        new(
            terms.Stamp,
            new Dictionary<string, string>
            {
                [UnitLabel] = $"{terms.Unit}",
                [PeriodLabel] = $"{terms.Minutes}",
                [LossLabel] = $"{terms.LossFactor}",
                [CurrencyLabel] = terms.Currency ?? "",
            }
        );

    private Task SaveAsync()
    {
        MarketTerms terms = new MarketTerms { Currency = _draft[CurrencyLabel] }.With(
            FileTerms.Parse(_draft[UnitLabel], _draft[PeriodLabel], _draft[LossLabel])
        );
        return _draft.SaveAsync(
            seen => market.SetTermsAsync(Caller, State.Portfolio.Id, terms, CancellationToken.None, seen),
            async () =>
                FieldsOf((await portfolios.GetAsync(Caller, State.Portfolio.Id, CancellationToken.None)).Portfolio.ReadMarket())
        );
    }
}
