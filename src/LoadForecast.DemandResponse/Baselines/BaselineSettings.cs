using LoadForecast.Core;
using LoadForecast.Core.Options;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>A checked value for every parameter of every baseline method, and of the placebo test.</summary>
public sealed class BaselineSettings
{
    private static readonly OptionSpec<int> PlaceboDaysOption = OptionSpec.Integer(
        "placebo_days",
        40,
        Reduction.FewestPlaceboDays,
        200,
        "How many like days before an event each method is tested on."
    );

    private static readonly OptionSpec<double> MostBiasOption = OptionSpec.Number(
        "most_bias",
        0.02,
        0,
        1,
        "A method with a larger bias on ordinary days is recommended only if all have one."
    );

    private readonly Dictionary<string, ModelOptions> _methods;
    private readonly Dictionary<string, MatchingRules> _matching;
    private readonly ModelOptions _placebo;

    /// <param name="settings">By KEY for every method that has the parameter, or by METHOD.KEY for one.</param>
    public BaselineSettings(IReadOnlyDictionary<string, string> settings)
    {
        if (settings.Keys.FirstOrDefault(key => !IsKnown(key)) is { } unknown)
        {
            throw new InputException(
                $"No baseline has a setting {InputException.Quote(unknown)}. The command 'loadforecast baselines' lists them."
            );
        }

        _placebo = Resolve(PlaceboOptions, "", settings);
        _methods = BaselineMethod.All.ToDictionary(method => method.Id, method => Resolve(method.Options, method.Id, settings));
        _matching = BaselineMethod
            .All.Except([BaselineMethod.Controls, BaselineMethod.Model])
            .ToDictionary(method => method.Id, method => new MatchingRules(_methods[method.Id]));
    }

    public static IReadOnlyList<OptionSpec> PlaceboOptions { get; } = [PlaceboDaysOption, MostBiasOption];

    public static BaselineSettings Default { get; } = new(new Dictionary<string, string>());

    public int PlaceboDays => _placebo.Get(PlaceboDaysOption);

    public double MostBias => _placebo.Get(MostBiasOption);

    public static string KeyOf(BaselineMethod method, OptionSpec option) => $"{method.Id}.{option.Name}";

    /// <param name="controls">The meters that were not called.</param>
    public IBaselineRule RuleOf(BaselineMethod method, MeanLoad controls)
    {
        if (_matching.TryGetValue(method.Id, out MatchingRules? rules))
        {
            return new DayMatching(rules);
        }

        ModelOptions options = _methods[method.Id];
        return method == BaselineMethod.Model ? new ModelBaseline(options) : new ControlGroup(options, controls);
    }

    private static bool IsKnown(string key) =>
        PlaceboOptions.Any(option => option.Name == key)
        || BaselineMethod.All.Any(method => method.Options.Any(option => option.Name == key || KeyOf(method, option) == key));

    private static ModelOptions Resolve(
        IEnumerable<OptionSpec> options,
        string method,
        IReadOnlyDictionary<string, string> settings
    )
    {
        string ValueOf(OptionSpec option)
        {
            string key = settings.ContainsKey($"{method}.{option.Name}") ? $"{method}.{option.Name}" : option.Name;
            string text = settings.GetValueOrDefault(key, option.Default);
            return option.Normalise(text)
                ?? throw new InputException($"The setting {key} cannot be {InputException.Quote(text)}. Give {option.Range}.");
        }

        return new ModelOptions(options.ToDictionary(option => option.Name, ValueOf));
    }
}
