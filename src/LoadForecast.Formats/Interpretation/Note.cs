namespace LoadForecast.Formats.Interpretation;

public enum NoteKind
{
    /// <summary>The file cannot be read until the user answers.</summary>
    Question,
    Warning,
    Assumption,
}

/// <summary>The member of <see cref="ReadingOptions"/> that answers a question or overrules an assumption.</summary>
public enum Setting
{
    TimeZone,
    FileTimeZone,
    Unit,
    Factor,
    Stamps,
    DateOrder,
    Decimals,
    Interval,
    Values,
    SkippedHour,
    TemperatureUnit,
    CloudUnit,
    Encoding,
    MeterId,
    HeaderRow,
    Columns,
    Registers,
}

/// <summary>Something that the user should know about how a file was read. The text names no option, since pages show it too.</summary>
/// <param name="Times">How often it arose. The text describes the first time.</param>
public sealed record Note(NoteKind Kind, string Text, Setting? Setting = null, int Times = 1)
{
    public override string ToString() => Times == 1 ? Text : $"{Text} ({Times - 1:N0} more like it.)";
}
