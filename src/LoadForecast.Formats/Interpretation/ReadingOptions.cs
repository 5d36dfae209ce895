using System.Collections.ObjectModel;
using LoadForecast.Core;
using LoadForecast.Core.Time;

namespace LoadForecast.Formats.Interpretation;

/// <summary>What the user says about a file. Whatever is null is worked out from the file, or asked for.</summary>
public sealed record ReadingOptions
{
    public const int LastHeaderRow = 500;

    /// <summary>The meters' time zone. Clock times are taken to be in it unless the file or its standard names another.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The zone of the file's clock times, where that is not the meters' own. Stamps with an offset keep it.</summary>
    public string? FileTimeZone { get; init; }

    public EnergyUnit? Unit { get; init; }

    /// <summary>What a table's values are multiplied by to be in their unit.</summary>
    public double? Factor { get; init; }

    public StampSide? Stamps { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? Decimals { get; init; }

    /// <summary>The minutes that a reading covers, where the file does not say.</summary>
    public int? Interval { get; init; }

    public ValueKind? Values { get; init; }

    public SkippedHour? SkippedHour { get; init; }

    public TemperatureUnit? TemperatureUnit { get; init; }

    public CloudUnit? CloudUnit { get; init; }

    /// <summary>The encoding of text that has no byte order mark, such as windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>The id for the one meter of a file.</summary>
    public string? MeterId { get; init; }

    /// <summary>The line of a table's header, from 1, or 0 if it has none.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>Roles by column name, or by column number from 1.</summary>
    public IReadOnlyDictionary<string, ColumnRole> Columns { get; init; } = ReadOnlyDictionary<string, ColumnRole>.Empty;

    /// <summary>What the rows with each register label hold: import, export, net or nothing of use.</summary>
    public IReadOnlyDictionary<string, ColumnRole> Registers { get; init; } = ReadOnlyDictionary<string, ColumnRole>.Empty;

    /// <summary>These options, unless one of them cannot be right for any file.</summary>
    public ReadingOptions Checked() =>
        Interval is { } minutes && (minutes <= 0 || 60 % minutes != 0)
            ? throw new InputException($"An interval cannot be {minutes} minutes. Give up to 60 minutes that divide an hour.")
        : Factor is not (null or (>= 1e-6 and <= 1e6))
            ? throw new InputException($"The factor cannot be {Factor}. Give a number from 0.000001 to 1000000.")
        : HeaderRow is < 0 or > LastHeaderRow
            ? throw new InputException(
                $"The header cannot be in line {HeaderRow}. Give a line from 1 to {LastHeaderRow}, or 0 if there is no header."
            )
        : Registers.Values.Any(role =>
            role is not (ColumnRole.Ignore or ColumnRole.Import or ColumnRole.Export or ColumnRole.Net)
        )
            ? throw new InputException("A register holds import, export or net, or is ignored. Choose one of those.")
        : this with { FileTimeZone = FileTimeZone is null ? null : TimeZones.Named(FileTimeZone).Id };
}

public enum EnergyUnit
{
    Kwh,
    Wh,
    Mwh,
    Kw,
    W,
    Mw,
}

public enum StampSide
{
    Start,
    End,
}

public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

public enum DecimalMark
{
    Point,
    Comma,
}

public enum ValueKind
{
    Interval,
    Cumulative,
}

/// <summary>What to do with values in the hour that the clocks skip.</summary>
public enum SkippedHour
{
    Refuse,
    Drop,
}

public enum TemperatureUnit
{
    Celsius,
    Fahrenheit,
    Kelvin,
}

public enum CloudUnit
{
    Percent,
    Oktas,
    Tenths,

    /// <summary>From 0 to 1.</summary>
    Fraction,
}
