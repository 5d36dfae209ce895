using LoadForecast.Core;

namespace LoadForecast.Portal.DemandResponse;

/// <summary>What pages call the baseline methods and their settings. Commands, files and the API go by the ids.</summary>
public static class BaselineWords
{
    private static readonly Dictionary<string, string> Methods = new()
    {
        ["pjm-4-of-5"] = "Highest 4 of 5 days (PJM)",
        ["caiso-10-in-10"] = "Last 10 days (CAISO)",
        ["caiso-5-in-10"] = "Highest 5 of 10 days (CAISO)",
        ["aemo-10-of-10"] = "Last 10 days (AEMO)",
        ["weather-match"] = "Days of like weather",
        ["control-group"] = "Control group",
        ["model"] = "Own forecast",
    };

    private static readonly Dictionary<string, string> Settings = new()
    {
        ["day_types"] = "Kinds of day",
        ["look_back"] = "Days to search",
        ["days"] = "Working days gathered",
        ["keep"] = "Working days averaged",
        ["fewest"] = "Fewest working days",
        ["off_days"] = "Days off gathered",
        ["off_keep"] = "Days off averaged",
        ["off_fewest"] = "Fewest days off",
        ["off_weights"] = "Weights of days off",
        ["pick"] = "Keep the days by",
        ["low_usage"] = "Low-use threshold",
        ["fill_with_events"] = "Fill up with event days",
        ["adjustment"] = "Same-day adjustment",
        ["before_from"] = "Adjust from, hours before",
        ["before_to"] = "Adjust until, hours before",
        ["after_from"] = "Adjust from, hours after",
        ["after_to"] = "Adjust until, hours after",
        ["least_ratio"] = "Lowest adjustment",
        ["most_ratio"] = "Highest adjustment",
        ["scale"] = "Scaling of the controls",
        ["check_from"] = "Check from hour",
        ["check_to"] = "Check until hour",
        ["most_error"] = "Largest error",
        ["gap_hours"] = "Hours left unread",
        ["half_life"] = "Half-life in days",
        ["penalty"] = "Restraint",
        ["placebo_days"] = "Ordinary days to test on",
        ["most_bias"] = "Largest bias",
    };

    private static readonly Dictionary<string, string> Choices = new()
    {
        ["day_types two"] = "Working days and days off",
        ["day_types three"] = "Saturdays apart too",
        ["day_types one"] = "All days alike",
        ["pick highest"] = "Highest load",
        ["pick temperature"] = "Nearest temperature",
        ["scale history"] = "By earlier days",
    };

    public static string Method(string? id) => Methods.GetValueOrDefault(id ?? "", id ?? "");

    public static string Choice(string setting, string value) =>
        Choices.GetValueOrDefault($"{setting} {value}") ?? Wording.Capital(value);

    public static string Setting(string name) => Settings.GetValueOrDefault(name) ?? Wording.Capital(name.Replace('_', ' '));
}
