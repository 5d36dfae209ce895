using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Portal.Portfolios;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.QuickStarts;

public partial class QuickStartPage(QuickStartGuide guide, ConnectionStore connections)
{
    private QuickStartView? _view;
    private Connection? _weather;

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => _view?.Step != QuickStartStep.Done;

    private (QuickStartStep Step, string Title, string Text)[] Steps =>
        [
            (QuickStartStep.Reading, "Read the file", "Its layout, units and clock are worked out."),
            (
                QuickStartStep.Weather,
                "Add the weather",
                _weather switch
                {
                    null => "No weather service is set up, so only weather that you upload counts.",
                    { Error: { } error } => error,
                    _ => "Records for the days of the readings, and forecasts as they were issued.",
                }
            ),
            (
                QuickStartStep.Testing,
                "Test a model",
                "It forecasts your latest weeks as if at gate closure, beside a simple rule."
            ),
            (QuickStartStep.Training, "Train it on all the data", "It becomes the portfolio's champion."),
            (QuickStartStep.Forecasting, "Forecast tomorrow", "The total becomes your nomination."),
        ];

    public static string AddressOf(Guid portfolioId) => $"{Addresses.Of(portfolioId)}/start";

    protected override bool Follows(JobNews news) => news.HasStartOrEnd || news.Touches(Id);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        _weather = (await connections.ListAsync(Caller, Id, cancellation))
            .Select(view => view.Connection)
            .FirstOrDefault(each => each.Kind == ConnectionKind.Weather);
        _view = await guide.GetAsync(Caller, Id, cancellation);
    }
}
