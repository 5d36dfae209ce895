using System.Globalization;

namespace LoadForecast.Core.Options;

/// <summary>A checked value for every option of a model or a baseline method.</summary>
public sealed class ModelOptions
{
    public ModelOptions(IReadOnlyDictionary<string, string> values) => Values = values;

    public IReadOnlyDictionary<string, string> Values { get; }

    public string Text(OptionSpec option) => Values[option.Name];

    public bool IsAuto(OptionSpec option) => Text(option) == OptionSpec.Auto;

    /// <summary>False for an option that the model does not have.</summary>
    public bool Boolean(OptionSpec option) => Values.GetValueOrDefault(option.Name) == "true";

    public int Integer(OptionSpec option) => int.Parse(Text(option), CultureInfo.InvariantCulture);

    public double Number(OptionSpec option) => double.Parse(Text(option), CultureInfo.InvariantCulture);

    public T Choice<T>(OptionSpec option)
        where T : struct, Enum => Enum.Parse<T>(Text(option), ignoreCase: true);
}
