namespace LoadForecast.Forecasting.Predictions;

// The numbers of both enums are stored.
public enum FallbackRule : byte
{
    WeekMean = 0,
    LastKnownWeek = 1,
    LastValue = 2,
    TypicalMeter = 3,
    Zero = 4,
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
}

/// <summary>Steps of one meter that a simpler rule forecast in the model's place: which rule, and why.</summary>
public readonly record struct FallbackSpan(int First, int End, FallbackRule Rule, FallbackReason Reason)
{
    public override string ToString() => $"{RuleName(Rule)}: {ReasonText(Reason)}";

    private static string RuleName(FallbackRule rule) =>
        rule switch
        {
            FallbackRule.WeekMean => "week-mean",
            FallbackRule.LastKnownWeek => "mean of its last known week",
            FallbackRule.LastValue => "last-value",
            FallbackRule.Zero => "zero",
            _ => "the portfolio's typical meter",
        };

    private static string ReasonText(FallbackReason reason) =>
        reason switch
        {
            FallbackReason.New => "too new to train on",
            FallbackReason.Constant => "its readings never changed",
            FallbackReason.Gaps => "most of its readings are missing",
            FallbackReason.Silent => "no reading for over a week",
            FallbackReason.Left => "no reading for over four weeks",
            FallbackReason.Outgrown => "its load is far above all that it was trained on",
            FallbackReason.Implausible => "the model's forecast was far beyond anything that the meter has read",
            _ => "the readings that the model needs are missing",
        };
}
