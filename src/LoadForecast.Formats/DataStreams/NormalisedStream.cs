using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.DataStreams;

/// <summary>A stream in kWh, in a piece for each length of interval that it has, the shortest first.</summary>
internal sealed record NormalisedStream(
    StreamKind Kind,
    StreamReport Report,
    IReadOnlyList<(TimeGrid Grid, Register Readings)> Pieces
)
{
    /// <summary>What its register showed, if it is cumulative.</summary>
    public IReadOnlyList<RegisterRead> Reads { get; init; } = [];

    /// <summary>Whether it is called use, and is below zero so often that it must be net load.</summary>
    public bool IsSigned { get; init; }

    public void LeaveOut(string reason, FileReport file)
    {
        Report.LeftOut = reason;
        file.Assume($"Left out: {InputException.Quote(Kind.Label)}, as {reason}.", Kind.MappedBy);
        TakeFor(ColumnRole.Ignore, file);
    }

    /// <summary>Keeps the report true when the values overrule the label, since a form of corrections starts from it.</summary>
    public void TakeFor(ColumnRole role, FileReport file)
    {
        Report.Holds = role == ColumnRole.Ignore ? Report.Holds : $"{role}".ToLowerInvariant();
        if (file.Registers.ContainsKey(Kind.Label))
        {
            file.Registers[Kind.Label] = role;
        }
        else if (
            Kind.MappedBy == Setting.Columns
            && file.Columns.ElementAtOrDefault(Kind.Column) is { } column
            && Kind.Label.StartsWith(column.Name, StringComparison.Ordinal)
        )
        {
            column.Role = role;
        }
    }
}
