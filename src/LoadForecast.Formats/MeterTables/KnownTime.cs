using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>A time that many rows share, and what the first of them made of it.</summary>
internal sealed class KnownTime(RowTime time)
{
    public RowTime Time => time;

    /// <summary>Whether <see cref="When"/> and <see cref="IsExact"/> hold for the next row too.</summary>
    public bool IsSettled { get; set; }

    public Reading When { get; set; }

    public bool IsExact { get; set; }
}
