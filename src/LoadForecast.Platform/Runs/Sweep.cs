using System.Globalization;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Platform.Runs;

/// <summary>Entries of one model that differ in a single option. They are found, so it does not matter how they came to be in the run.</summary>
/// <param name="Common">The entry without that option.</param>
/// <param name="Steps">Each value with the entry's place in the list. Numbers rise, and anything else keeps its order.</param>
public sealed record Sweep(EntryRequest Common, OptionSpec Option, IReadOnlyList<(string Value, int Index)> Steps)
{
    public static IReadOnlyList<Sweep> Find(IReadOnlyList<EntryRequest> entries, ModelCatalogue catalogue) =>
        [
            .. from option in (from entry in entries from name in entry.Settings.Keys select (entry.Model, Name: name)).Distinct()
            let spec = catalogue.Describe(option.Model).Option(option.Name)
            where spec is not null
            from alike in entries
                .Index()
                .Where(each => each.Item.Model == option.Model)
                .GroupBy(each => Without(each.Item, spec).Label)
            let steps = alike
                .Select(each => (Value: ValueIn(each.Item, spec), each.Index))
                .DistinctBy(step => step.Value)
                .ToArray()
            where steps.Length > 1
            select new Sweep(
                Without(alike.First().Item, spec),
                spec,
                [.. steps.OrderBy(step => NumberIn(step.Value) ?? double.MaxValue)]
            ),
        ];

    public static double? NumberIn(string value) =>
        double.TryParse(value, CultureInfo.InvariantCulture, out double number) ? number : null;

    private static EntryRequest Without(EntryRequest entry, OptionSpec option) =>
        entry with
        {
            Settings = entry
                .Settings.Where(setting => setting.Key != option.Name)
                .OrderBy(setting => setting.Key, StringComparer.Ordinal)
                .ToDictionary(),
        };

    private static string ValueIn(EntryRequest entry, OptionSpec option) =>
        entry.Settings.GetValueOrDefault(option.Name)
        ?? option.ValueIn(entry.Settings.GetValueOrDefault(CommonOptions.Preset.Name));
}
