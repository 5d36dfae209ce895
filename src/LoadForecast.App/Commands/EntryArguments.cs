using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models;

namespace LoadForecast.App.Commands;

/// <summary>Turns <c>--model</c> and <c>--set</c> into checked entries.</summary>
internal static class EntryArguments
{
    public static IReadOnlyList<Entry> Resolve(string[] modelArguments, string[] settingArguments, Horizon horizon)
    {
        ModelDescriptor[] models =
        [
            .. modelArguments.SelectMany(ids => ids.Split(',')).Distinct().Select(Catalogue.All.Describe),
        ];
        Dictionary<string, Dictionary<string, string>> settings = models.ToDictionary(
            model => model.Id,
            _ => new Dictionary<string, string>()
        );

        // A setting for one model comes last, so that it wins over one for all.
        foreach (
            (string? only, string name, string value) in settingArguments
                .Select(Parse)
                .OrderBy(setting => setting.Model is not null)
        )
        {
            ModelDescriptor[] addressed = [.. models.Where(model => only is null || model.Id == only)];
            if (addressed.Length == 0)
            {
                throw new InputException(
                    $"--set names the model {InputException.Quote(only)}, which is not being run. Add it to --model, or drop the setting."
                );
            }

            // If no model has the option, the one with the most options gets it, and refuses it with a list of them.
            ModelDescriptor[] takers =
            [
                .. addressed
                    .Where(model => model.Option(name) is not null)
                    .DefaultIfEmpty(addressed.MaxBy(model => model.Options.Count)!),
            ];
            Array.ForEach(takers, model => settings[model.Id][name] = value);
        }

        return [.. models.Select(model => Catalogue.All.Entry(model.Id, horizon, settings[model.Id]))];
    }

    private static (string? Model, string Name, string Value) Parse(string setting) =>
        setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value]
            ? throw new InputException(
                $"--set {InputException.Quote(setting)} has no value. Write it like --set loss=mae, and name the files before the options."
            )
        : key.Split('.', 2) is [var model, var name] ? (model, name, value)
        : (null, key, value);
}
