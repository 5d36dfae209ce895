using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Runs;

namespace LoadForecast.Portal.Runs;

/// <summary>One model in the run form, with its options as they were typed. With a sweep, it stands for several entries.</summary>
public sealed class EntryChoice(ModelDescriptor model)
{
    public ModelDescriptor Model => model;

    public OrderedDictionary<string, string> Options { get; set; } = [];

    /// <summary>Whether it can take a saved grouping without losing a grouping of its own.</summary>
    public bool IsUngrouped =>
        model.Learns && Swept != CommonOptions.Grouping.Name && !Options.ContainsKey(CommonOptions.Grouping.Name);

    /// <summary>The name of the saved grouping to use, or empty.</summary>
    public string SavedGrouping { get; set; } = "";

    /// <summary>The name of the option that is swept, or empty.</summary>
    public string Swept { get; set; } = "";

    /// <summary>With commas between them.</summary>
    public string SweptValues { get; set; } = "";

    /// <summary>What the user has changed, in the form of the entries' labels.</summary>
    public string Changes => Request(Swept == "" ? null : SweptValues).ChangesInWords;

    public string? SweepError =>
        model.Option(Swept) is not { } option ? null
        : Steps.Length < 2 ? "Give two or more values, with commas between them."
        : Steps.FirstOrDefault(value => option.Normalise(value) is null) is { } wrong
            ? $"{InputException.Quote(wrong)} does not fit. Each value must be {option.Range}."
        : null;

    private string[] Steps => SweptValues.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static EntryChoice Of(ModelDescriptor model, TemplateEntry template)
    {
        var choice = new EntryChoice(model);
        foreach (string[] setting in template.Settings.Select(setting => setting.Split('=')))
        {
            if (setting[1].Contains(','))
            {
                (choice.Swept, choice.SweptValues) = (setting[0], setting[1].Replace(",", ", "));
            }
            else
            {
                choice.Options[setting[0]] = setting[1];
            }
        }

        return choice;
    }

    public static EntryChoice Of(ModelDescriptor model, EntryRequest entry)
    {
        var choice = new EntryChoice(model) { SavedGrouping = entry.SavedGrouping ?? "" };
        foreach ((string name, string value) in entry.Settings)
        {
            choice.Options[name] = value;
        }

        return choice;
    }

    public string Typed(OptionSpec option) => Options.GetValueOrDefault(option.Name, "");

    public string PresetValue(OptionSpec option) => option.ValueIn(Options.GetValueOrDefault(CommonOptions.Preset.Name));

    public string ValueOf(OptionSpec option) => Typed(option) is [_, ..] typed ? typed : PresetValue(option);

    public string? ErrorOf(OptionSpec option) => option.Normalise(ValueOf(option)) is null ? $"Give {option.Range}." : null;

    /// <summary>An option that is blank follows the preset.</summary>
    public void Set(OptionSpec option, string value) => Options[option.Name] = string.IsNullOrWhiteSpace(value) ? "" : value;

    /// <summary>False for an option that is swept, or that another's value or a saved grouping makes pointless.</summary>
    public bool Needs(OptionSpec option) =>
        option.Name != Swept
        && (SavedGrouping == "" || (option.OnlyWith?.Option ?? option.Name) != CommonOptions.Grouping.Name)
        && (option.OnlyWith?.Option == Swept || option.Counts(other => ValueOf(model.Option(other)!)));

    /// <summary>Starts a sweep with all of an option's choices, or with its present value for the user to add to.</summary>
    public void Sweep(string name) =>
        (Swept, SweptValues) = model.Option(name) is { } option
            ? (
                name,
                option.Choices.Count > 0 ? string.Join(", ", option.Choices)
                : option.Type == OptionType.Boolean ? "false, true"
                : ValueOf(option)
            )
            : ("", "");

    public IEnumerable<EntryRequest> Requests() =>
        SweepError is { } error
            ? throw new InputException(
                $"The sweep of '{ModelWords.Option(Swept)}' in {ModelWords.Model(model.Id)} cannot run. {error}"
            )
        : model.Option(Swept) is { } option ? Steps.Select(value => Request(option.Normalise(value)))
        : [Request(sweptValue: null)];

    private EntryRequest Request(string? sweptValue) =>
        new(model.Id, Settings().Concat(sweptValue is null ? [] : [new(Swept, sweptValue)]).ToDictionary())
        {
            SavedGrouping = SavedGrouping == "" ? null : SavedGrouping,
        };

    // A value that the preset has anyway would only lengthen the label, unless it is the preset that is swept.
    private IEnumerable<KeyValuePair<string, string>> Settings() =>
        from typed in Options
        let option = model.Option(typed.Key)
        where option is not null && typed.Value != "" && Needs(option)
        let value = option.Normalise(typed.Value) ?? typed.Value
        where value != PresetValue(option) || Swept == CommonOptions.Preset.Name
        select KeyValuePair.Create(typed.Key, value);
}
