using LoadForecast.Core.Summaries;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Generation;

public partial class SolarCard
{
    private IReadOnlyList<MonthOfSolar>? _charted;
    private BarData _meters = null!;
    private BarData _kw = null!;

    [Parameter, EditorRequired]
    public Guid PortfolioId { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<MonthOfSolar> Months { get; set; }

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(Months, _charted))
        {
            (_charted, _meters, _kw) = (
                Months,
                Bars("Meters with solar", month => month.Meters),
                Bars("kW of panels", month => month.Kw)
            );
        }
    }

    private BarData Bars(string unit, Func<MonthOfSolar, double> value) =>
        new(
            unit,
            [.. Months.Select(month => $"{month.Month:MMM yyyy}")],
            [new(unit, Look.SolarColour, [.. Months.Select(month => (float?)value(month))])]
        );
}
