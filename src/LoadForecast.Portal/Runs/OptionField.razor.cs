using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Runs;

public partial class OptionField
{
    [Parameter, EditorRequired]
    public required EntryChoice Choice { get; set; }

    [Parameter, EditorRequired]
    public required OptionSpec Option { get; set; }

    /// <summary>The names of the meters' attributes.</summary>
    [Parameter, EditorRequired]
    public required IReadOnlyList<string> Attributes { get; set; }

    [Parameter]
    public EventCallback Changed { get; set; }

    private IEnumerable<(string, string)>? Choices =>
        Option.Type switch
        {
            OptionType.Boolean => [("false", "No"), ("true", "Yes")],
            OptionType.Choice => Option.Choices.Select(choice => (choice, ModelWords.Value(Option.Name, choice))),
            _ when Option.Name == CommonOptions.Attribute.Name || Option.Name == CommonOptions.Segments.Name =>
            [
                ("", "None"),
                .. Attributes.Select(name => (name, name)),
            ],
            _ => null,
        };

    private Task SetAsync(string value)
    {
        Choice.Set(Option, value);
        return Changed.InvokeAsync();
    }
}
