using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.App.Terminal;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models;

namespace LoadForecast.App.Commands;

internal sealed class ModelsCommand : Command
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly Argument<string?> _id = new("ID")
    {
        Description = "Show this model's options.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> _json = new("--json")
    {
        Description = "Print an array of models, each with its id, horizons and options.",
    };

    public ModelsCommand()
        : base("models", "Lists the models, or one model's options.\nExample: loadforecast models lstm")
    {
        Add(_id);
        Add(_json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        ModelDescriptor? one = parsed.GetValue(_id) is { } id ? Catalogue.All.Describe(id) : null;
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(JsonSerializer.Serialize(one is null ? Catalogue.All.Models : [one], Json));
        }
        else if (one is null)
        {
            TextTable.Print(
                ["Model", "Horizons", "What it does"],
                Catalogue.All.Models.Select(model =>
                    new[]
                    {
                        model.Id,
                        string.Join(", ", model.Horizons)
                            + (model.ServesAnySpan ? ", Nh, Nd" : "")
                            + (model.ServesMonths ? ", month, year" : ""),
                        model.Summary,
                    }
                )
            );
            Console.WriteLine("'loadforecast models ID' lists a model's options.");
        }
        else
        {
            Console.WriteLine($"{one.Id}: {one.Summary}");
            TextTable.Print(
                ["Option", "Default", "Paper", "Meaning"],
                one.Options.Select(option =>
                    new[] { option.Name, option.Default, option.Paper ?? "", $"{option.Help} ({option.Range})" }
                )
            );
        }
    }
}
