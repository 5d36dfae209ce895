using LoadForecast.Platform.Nominations;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Nominations;

public partial class ChangeCard
{
    private static readonly (string, string, Func<Change, double>)[] Causes =
    [
        ("Weather", "What the model makes of other weather.", change => change.Weather),
        ("Customers", "Meters that have joined or left, or whose load is guessed at.", change => change.Customers),
        ("Readings", "What new or revised readings say of the load's level.", change => change.Readings),
        ("Model", "Another version of the model, another kind of day, or another quantile or blend.", change => change.Model),
        ("Overrides", "What analysts have entered or withdrawn.", change => change.Overrides),
    ];

    [Parameter, EditorRequired]
    public required NominationView View { get; set; }

    private (string Title, Change Change)[] Columns =>
        [
            .. new[]
            {
                (Title: "Since the previous forecast", Change: View.Required.SincePrevious),
                (Title: $"Since {View.Day.PlusDays(-7):ddd d MMM}", Change: View.Required.SinceLastWeek),
            }
                .Where(column => column.Change is not null)
                .Select(column => (column.Title, column.Change!)),
        ];
}
