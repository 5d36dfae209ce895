using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.App.Demo;

internal sealed class DemoOutlook(OutlookStore outlooks, HedgeStore hedges, PortfolioStore portfolios)
{
    private const int DaysToLearnFrom = 45;

    /// <summary>Gives a portfolio an outlook from two months back, so that it has scores to show, and made-up blocks if it is synthetic.</summary>
    public async Task EnsureAsync(Caller analyst, Guid id, PackedPortfolio portfolio, CancellationToken cancellation)
    {
        if (
            (await outlooks.ListAsync(analyst, id, page: 1, pageSize: 1, cancellation)).Items is not []
            || (await portfolios.GetAsync(analyst, id, cancellation)).Data is not { FirstDay: { } first, LastDay: { } last }
        )
        {
            return;
        }

        DateOnly from = Month.Of(last.AddDays(1)).AddMonths(-2);
        if (from < first.AddDays(DaysToLearnFrom))
        {
            return;
        }

        Scenario[] scenarios = portfolio.IsSynthetic
            ?
            [
                new("Cold winter", WinterC: -2),
                new("More solar", SolarKw: 30),
                new("A tenth leaves", CustomersPercent: -10, From: from.AddMonths(6)),
            ]
            : [];
        var terms = new OutlookTerms
        {
            From = from,
            Months = 14,
            Segments = portfolio.SegmentedBy,
            Plans = portfolio.IsSynthetic ? [new SegmentPlan(GrowthPercent: 5)] : [],
            Scenarios = scenarios,
        };
        Guid made = await outlooks.StartAsync(analyst, id, "First outlook", terms, cancellation);

        OutlookView view = await outlooks.GetAsync(analyst, made, cancellation);
        while (view.Job is { IsOpen: true })
        {
            await Task.Delay(DemoLoader.Pause, cancellation);
            view = await outlooks.GetAsync(analyst, made, cancellation);
        }

        if (portfolio.IsSynthetic && view.Outlook?.By(PeriodKind.Whole) is [var whole])
        {
            double Mw(double share) => Math.Round(share * whole.Kwh.Mean / whole.Hours / 1000, 4);
            await hedges.AddAsync(analyst, id, new(HedgeProduct.Base, from, from.AddMonths(10), Mw(0.7)), cancellation);
            await hedges.AddAsync(analyst, id, new(HedgeProduct.Peak, from, from.AddMonths(4), Mw(0.4)), cancellation);
        }
    }
}
