using LoadForecast.Core;
using LoadForecast.Core.Options;

namespace LoadForecast.Forecasting.Contract;

/// <summary>All that pages and commands know of a model.</summary>
public sealed class ModelDescriptor
{
    /// <param name="learns">Whether it trains on its meters' past. Such a model takes a grouping, and needs enough history.</param>
    /// <param name="options">The family's own options, and any of <see cref="CommonOptions"/> to which it gives another default.</param>
    public ModelDescriptor(
        string id,
        string summary,
        IReadOnlyList<Horizon> horizons,
        bool learns,
        params IReadOnlyList<OptionSpec> options
    )
    {
        Id = id;
        Summary = summary;
        Horizons = horizons;
        Learns = learns;
        OptionSpec[] common = [.. learns ? CommonOptions.OfLearningModels : [], .. CommonOptions.OfEveryModel];
        Options =
        [
            .. options.ExceptBy(common.Select(option => option.Name), option => option.Name),
            .. common.Select(option => options.FirstOrDefault(own => own.Name == option.Name) ?? option),
        ];
    }

    public static IReadOnlyList<Horizon> BothHorizons { get; } = [Horizon.Next, Horizon.Day];

    public static IReadOnlyList<Horizon> DayAhead { get; } = [Horizon.Day];

    public string Id { get; }

    public string Summary { get; }

    public IReadOnlyList<Horizon> Horizons { get; }

    /// <summary>Whether it also forecasts any number of hours or days.</summary>
    public bool ServesAnySpan { get; init; }

    /// <summary>Whether it also forecasts a month or a year. One that learns does so over paths.</summary>
    public bool ServesMonths { get; init; }

    public bool Learns { get; }

    public IReadOnlyList<OptionSpec> Options { get; }

    public bool Serves(Horizon horizon) =>
        horizon.IsLong ? ServesMonths : Horizons.Contains(horizon) || (ServesAnySpan && horizon != Horizon.Next);

    public OptionSpec? Option(string name) => Options.FirstOrDefault(option => option.Name == name);

    /// <summary>Checks the user's settings, and takes the rest from the chosen preset.</summary>
    public ModelOptions Resolve(IReadOnlyDictionary<string, string> settings)
    {
        Dictionary<string, string> values = [];
        foreach ((string name, string text) in settings)
        {
            OptionSpec option = Option(name)
                ?? throw new InputException(
                    $"{Id} has no option {InputException.Quote(name)}. Its options are {string.Join(", ", Options.Select(o => o.Name))}."
                );
            values[name] = option.Normalise(text)
                ?? throw new InputException(
                    $"Option {name} of {Id} cannot be {InputException.Quote(text)}. Give {option.Range}."
                );
        }

        string? preset = values.GetValueOrDefault(CommonOptions.Preset.Name);
        foreach (OptionSpec option in Options)
        {
            values.TryAdd(option.Name, option.ValueIn(preset));
        }

        return new ModelOptions(values);
    }
}
