namespace LoadForecast.Core.Options;

/// <summary>A checked value for every option of a model or a baseline method.</summary>
public sealed class ModelOptions(IReadOnlyDictionary<string, string> values)
{
    /// <summary>By name, in the spelling in which users type them and recipes store them.</summary>
    public IReadOnlyDictionary<string, string> Values => values;

    public bool Has(OptionSpec option) => values.ContainsKey(option.Name);

    public T Get<T>(OptionSpec<T> option) => option.Parse(values[option.Name]);

    /// <summary>False for an option that the model does not have.</summary>
    public bool IsOn(OptionSpec<bool> option) => Has(option) && Get(option);
}
