namespace LoadForecast.Formats.Files;

/// <summary>Bounds that keep a wrong or hostile file from taking the machine. All lie well above real use.</summary>
public static class FileLimits
{
    public const long FileBytes = 16L << 30;

    public const long UnpackedBytes = 64L << 30;

    /// <summary>Meter files pack to between a fifth and a fiftieth. Above <see cref="AlwaysUnpacked"/>, more than this is a bomb.</summary>
    public const int PackingRatio = 250;

    public const long AlwaysUnpacked = 128L << 20;

    public const int ArchiveDepth = 3;

    public const int LineLength = 4_000_000;

    /// <summary>In a Parquet file's row group, or a worksheet with its empty cells.</summary>
    public const long CellsAtOnce = 400_000_000;

    /// <summary>As many as Excel has.</summary>
    public const int SheetColumns = 16_384;

    public const int Meters = 500_000;

    /// <summary>A column for each meter, and one for the time.</summary>
    public const int Columns = Meters + 1;

    /// <summary>A Parquet row group is unpacked whole. It may take this many times the size of the upload, or <see cref="AlwaysUnpacked"/>.</summary>
    public const int RowGroupRatio = 25;

    public const long Readings = 1_000_000_000;

    public const int SpanYears = 50;
}
