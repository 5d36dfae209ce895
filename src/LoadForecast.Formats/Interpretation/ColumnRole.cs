namespace LoadForecast.Formats.Interpretation;

public enum ColumnRole
{
    Ignore,
    Meter,

    /// <summary>A date, a time of day or both, which does not say at which end of its interval it lies.</summary>
    Time,
    Start,
    End,

    /// <summary>The number of the interval within its day.</summary>
    Slot,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Offset,

    /// <summary>The interval's length in minutes.</summary>
    Duration,

    /// <summary>When the sender last changed the row.</summary>
    Revised,
    Import,
    Export,
    Net,

    /// <summary>A label that says what the row's values are.</summary>
    Register,
    Unit,
    Status,
    Temperature,
    Humidity,
    Wind,
    Sunshine,
    Cloud,
    Location,
    Latitude,
    Longitude,

    /// <summary>When the row's weather was forecast.</summary>
    Issued,
    Attribute,
    DayAheadPrice,
    ShortPrice,
    LongPrice,

    /// <summary>One price for being short and for being long.</summary>
    ImbalancePrice,
}

public static class ColumnRoles
{
    public static bool HoldsReadings(this ColumnRole role) => role is >= ColumnRole.Import and <= ColumnRole.Net;

    public static bool IsPrice(this ColumnRole role) => role >= ColumnRole.DayAheadPrice;

    /// <summary>Whether only a weather file has such a column.</summary>
    public static bool IsOfWeather(this ColumnRole role) => role is >= ColumnRole.Temperature and <= ColumnRole.Issued;
}
