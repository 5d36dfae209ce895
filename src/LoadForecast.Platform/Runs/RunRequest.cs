using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Platform.Runs;

/// <summary>Dates that are left out are chosen as on the command line. <see cref="RunConditions"/> fills in what the portfolio knows.</summary>
public sealed record RunRequest(Horizon Horizon, IReadOnlyList<EntryRequest> Entries)
{
    public string? Name { get; init; }

    public MeterSelection Meters { get; init; } = MeterSelection.All;

    public double DelayHours { get; init; }

    public TimeOnly? IssueTime { get; init; }

    public TargetWeather TargetWeather { get; init; }

    public ScoreLevel RanksOn { get; init; }

    public LocalDate? TrainFrom { get; init; }

    public LocalDate? TestFrom { get; init; }

    public LocalDate? TestTo { get; init; }

    /// <summary>Null to fit each entry only once.</summary>
    public int? RetrainEveryDays { get; init; }

    public int Seed { get; init; }
}

/// <param name="Settings">The options that the user set.</param>
public sealed record EntryRequest(string Model, IReadOnlyDictionary<string, string> Settings)
{
    public EntryRequest(string model)
        : this(model, new Dictionary<string, string>()) { }

    /// <summary>The name of a saved grouping, to use in place of the one that the options ask for.</summary>
    public string? SavedGrouping { get; init; }

    /// <summary>The model's id, with what the user set.</summary>
    public string Label => Changes == "" ? Model : $"{Model} ({Changes})";

    /// <summary>Whether it is the model that every gain is measured against, with no option changed.</summary>
    public bool IsBaseline => Label == ModelCatalogue.Baseline;

    public string Changes =>
        string.Join(
            ", ",
            Settings
                .Select(setting => $"{setting.Key}={setting.Value}")
                .Concat(SavedGrouping is null ? [] : [$"groups={SavedGrouping}"])
        );

    /// <summary>The same as <see cref="Label"/>, as pages say it.</summary>
    public string Title => ChangesInWords == "" ? ModelWords.Model(Model) : $"{ModelWords.Model(Model)} ({ChangesInWords})";

    public string ChangesInWords =>
        string.Join(
            ", ",
            Settings
                .Select(setting => $"{ModelWords.Option(setting.Key)}: {ModelWords.Value(setting.Key, setting.Value)}")
                .Concat(SavedGrouping is null ? [] : [$"Groups: {SavedGrouping}"])
        );

    /// <summary>Without what all the run's entries of this model have in common.</summary>
    public EntryRequest Among(IEnumerable<EntryRequest> all)
    {
        EntryRequest[] kin = [.. all.Where(other => other.Model == Model)];
        return this with
        {
            Settings = Settings.Where(setting => kin.Any(other => !other.Settings.Contains(setting))).ToDictionary(),
            SavedGrouping = kin.Any(other => other.SavedGrouping != SavedGrouping) ? SavedGrouping : null,
        };
    }
}
