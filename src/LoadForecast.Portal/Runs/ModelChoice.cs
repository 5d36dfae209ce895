using LoadForecast.Core.Modelling;

namespace LoadForecast.Portal.Runs;

/// <summary>One model in the run form: whether it is ticked, and the options that the user has changed.</summary>
public sealed class ModelChoice(ModelDescriptor model)
{
    private readonly Dictionary<string, string> _settings = [];

    public ModelDescriptor Model => model;

    public bool IsChosen { get; set; }

    public IReadOnlyDictionary<string, string> Settings => _settings;

    public string ValueOf(OptionSpec option) => _settings.GetValueOrDefault(option.Name) ?? PresetValue(option);

    public string? ErrorOf(OptionSpec option) => option.Normalise(ValueOf(option)) is null ? $"Give {option.Range}." : null;

    /// <summary>An option that is blank or at its preset's value is not a setting, so it follows a later change of preset.</summary>
    public void Set(OptionSpec option, string? value)
    {
        _settings.Remove(option.Name);
        if (!string.IsNullOrWhiteSpace(value) && option.Normalise(value) != PresetValue(option))
        {
            _settings[option.Name] = option.Normalise(value) ?? value;
        }
    }

    private string PresetValue(OptionSpec option) => option.ValueIn(_settings.GetValueOrDefault(CommonOptions.Preset.Name));
}
