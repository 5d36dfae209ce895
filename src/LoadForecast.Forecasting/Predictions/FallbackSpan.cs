namespace LoadForecast.Forecasting.Predictions;

// The numbers of both enums are stored.
public enum FallbackRule : byte
{
    WeekMean = 0,
    LastKnownWeek = 1,
    LastValue = 2,
    TypicalMeter = 3,
    Zero = 4,
    Segment = 5,
    ByChance = 6,
}

public enum FallbackReason : byte
{
    New = 0,
    Constant = 1,
    Gaps = 2,
    Silent = 3,
    MissingInputs = 4,
    Left = 5,
    Outgrown = 6,
    Implausible = 7,
    Joining = 8,
    Stopped = 9,
    Unknown = 10,
    Abnormal = 11,
}

/// <summary>Steps of one meter that a simpler rule forecast in the model's place: which rule, and why.</summary>
public readonly record struct FallbackSpan(int First, int End, FallbackRule Rule, FallbackReason Reason)
{
    /// <summary>Whether the forecast is not that of the meter's own load, but borrowed from other meters or cut by a doubt.</summary>
    public bool IsGuess =>
        Rule is FallbackRule.TypicalMeter or FallbackRule.Segment or FallbackRule.ByChance or FallbackRule.Zero;

    /// <summary>As files and the API say it, with the ids of the rules that are also models.</summary>
    public override string ToString() => $"{RuleName(Rule)}: {ReasonText(Reason)}";

    /// <summary>As pages and notes say it.</summary>
    public string InWords() =>
        Rule switch
        {
            FallbackRule.WeekMean => $"the 7-day average: {ReasonText(Reason)}",
            FallbackRule.LastValue => $"the latest reading: {ReasonText(Reason)}",
            _ => ToString(),
        };

    private static string RuleName(FallbackRule rule) =>
        rule switch
        {
            FallbackRule.WeekMean => "week-mean",
            FallbackRule.LastKnownWeek => "mean of its last known week",
            FallbackRule.LastValue => "last-value",
            FallbackRule.Zero => "zero",
            FallbackRule.Segment => "its segment's shape",
            FallbackRule.ByChance => "its usual load times its chance of coming back",
            _ => "the portfolio's typical meter",
        };

    private static string ReasonText(FallbackReason reason) =>
        reason switch
        {
            FallbackReason.New => "too new to train on",
            FallbackReason.Constant => "its readings never changed",
            FallbackReason.Gaps => "most of its readings are missing",
            FallbackReason.Silent => "no reading for over a week",
            FallbackReason.Abnormal => "only abnormal readings for over a week",
            FallbackReason.Left => "no reading for over four weeks",
            FallbackReason.Joining => "in supply but not read yet",
            FallbackReason.Stopped => "its readings have stopped",
            FallbackReason.Unknown => "unknown at the issue time and so not in the total",
            FallbackReason.Outgrown => "its load is far above all that it was trained on",
            FallbackReason.Implausible => "the model's forecast was far beyond anything that the meter has read",
            _ => "the readings that the model needs are missing",
        };
}
