using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>A column of readings, with what its heading adds to each row.</summary>
/// <param name="Heading">The heading without its meter or time. Columns with the same one fill the same kind of stream.</param>
internal sealed record ValueColumn(Column Column, string Heading)
{
    /// <summary>Where there is a column per meter.</summary>
    public string? Meter { get; init; }

    /// <summary>Whether its first values only rise, so that it may be a register among meters that are not.</summary>
    public bool Rises { get; init; }

    /// <summary>Where times run across the top.</summary>
    public RowTime Time { get; init; }
}
