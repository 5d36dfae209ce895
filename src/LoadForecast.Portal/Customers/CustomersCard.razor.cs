using LoadForecast.Core.Summaries;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Customers;

public partial class CustomersCard(NavigationManager navigation)
{
    private CustomerBook? _charted;
    private BarData _customers = null!;
    private BarData _kwh = null!;
    private string _meterId = "";

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid PortfolioId { get; set; }

    [Parameter, EditorRequired]
    public required CustomerBook Book { get; set; }

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(Book, _charted))
        {
            _charted = Book;
            _customers = Bars("Customers", month => month.Gained, month => month.Lost);
            _kwh = Bars("kWh a year", month => month.GainedKwh, month => month.LostKwh);
        }
    }

    private BarData Bars(string unit, Func<MonthOfBook, double> gained, Func<MonthOfBook, double> lost) =>
        new(
            unit,
            [.. Book.Months.Select(month => $"{month.Month:MMM yyyy}")],
            [
                new("Gained", Look.BrandColour, [.. Book.Months.Select(month => (float?)gained(month))]),
                new("Lost", Look.ColourOf(1), [.. Book.Months.Select(month => (float?)(0 - lost(month)))]),
            ]
        )
        {
            IsStacked = true,
        };

    private void Open()
    {
        if (_meterId.Trim() is not "" and var id)
        {
            navigation.NavigateTo($"{Addresses.OfMeter(PortfolioId, id)}&joiner=true");
        }
    }
}
