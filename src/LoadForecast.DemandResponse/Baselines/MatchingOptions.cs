using LoadForecast.Core.Options;

namespace LoadForecast.DemandResponse.Baselines;

internal enum DayTypeCount
{
    Two,
    Three,
    One,
}

internal enum DayPick
{
    Highest,
    Temperature,
}

/// <summary>The parameters of <see cref="DayMatching"/>. The defaults are those of a 10-in-10, and each preset says where it differs.</summary>
internal static class MatchingOptions
{
    public static readonly OptionSpec<DayTypeCount> DayTypes = OptionSpec.Choice<DayTypeCount>(
        "day_types",
        "two: working days and days off. three: Saturdays apart too. one: all days alike."
    );

    public static readonly OptionSpec<int> LookBack = OptionSpec.Integer(
        "look_back",
        45,
        1,
        365,
        "How many calendar days are searched."
    );
    public static readonly OptionSpec<int> Days = OptionSpec.Integer("days", 10, 1, 365, "How many working days are gathered.");
    public static readonly OptionSpec<int> Keep = OptionSpec.Integer("keep", 10, 1, 365, "How many of them are averaged.");
    public static readonly OptionSpec<int> Fewest = OptionSpec.Integer(
        "fewest",
        5,
        1,
        365,
        "With fewer working days there is no baseline."
    );
    public static readonly OptionSpec<int> OffDays = OptionSpec.Integer("off_days", 4, 1, 365, "How many days off are gathered.");
    public static readonly OptionSpec<int> OffKeep = OptionSpec.Integer("off_keep", 4, 1, 365, "How many of them are averaged.");
    public static readonly OptionSpec<int> OffFewest = OptionSpec.Integer(
        "off_fewest",
        4,
        1,
        365,
        "With fewer days off there is no baseline."
    );

    public static readonly OptionSpec<string> OffWeights = OptionSpec.Text(
        "off_weights",
        "Weights of the days off that are kept, newest first, like 0.5,0.3,0.2. Equal if empty."
    );

    public static readonly OptionSpec<DayPick> Pick = OptionSpec.Choice<DayPick>(
        "pick",
        "Keep the days with the most load in the event's hours, or with the nearest maximum temperature."
    );

    public static readonly OptionSpec<double> LowUsage = OptionSpec.Number(
        "low_usage",
        0,
        0,
        1,
        "A day under this share of the gathered days' mean gives way to an older one."
    );

    public static readonly OptionSpec<bool> FillWithEvents = OptionSpec.Boolean(
        "fill_with_events",
        false,
        "Make up for too few days with the highest event days."
    );

    public static readonly OptionSpec<AdjustmentKind> Adjustment = OptionSpec.Choice<AdjustmentKind>(
        "adjustment",
        "How the event day's own load moves the baseline."
    );

    public static readonly OptionSpec<double> BeforeFrom = Hours(
        "before_from",
        4,
        "Hours before the start at which adjusting begins."
    );
    public static readonly OptionSpec<double> BeforeTo = Hours("before_to", 1, "Hours before the start at which it stops.");
    public static readonly OptionSpec<double> AfterFrom = Hours("after_from", 0, "Hours after the end at which it resumes.");
    public static readonly OptionSpec<double> AfterTo = Hours("after_to", 0, "Hours after the end at which it stops again.");
    public static readonly OptionSpec<double> LeastRatio = OptionSpec.Number(
        "least_ratio",
        0.8,
        0,
        1,
        "The lower cap of a ratio adjustment."
    );
    public static readonly OptionSpec<double> MostRatio = OptionSpec.Number("most_ratio", 1.2, 1, 100, "Its upper cap.");

    public static OptionSpec[] With(params OptionSpec[] changed)
    {
        OptionSpec[] all =
        [
            DayTypes,
            LookBack,
            Days,
            Keep,
            Fewest,
            OffDays,
            OffKeep,
            OffFewest,
            OffWeights,
            Pick,
            LowUsage,
            FillWithEvents,
            Adjustment,
            BeforeFrom,
            BeforeTo,
            AfterFrom,
            AfterTo,
            LeastRatio,
            MostRatio,
        ];
        return [.. all.Select(option => Array.Find(changed, own => own.Name == option.Name) ?? option)];
    }

    private static OptionSpec<double> Hours(string name, double value, string help) =>
        OptionSpec.Number(name, value, 0, 24, help);
}
