using System.Text.Json.Serialization;

namespace LoadForecast.Portal.Charts;

[JsonConverter(typeof(JsonStringEnumConverter<HeatScale>))]
public enum HeatScale
{
    /// <summary>From faint to strong.</summary>
    Amount,

    /// <summary>Orange below zero, and blue above.</summary>
    Signed,

    /// <summary>Low is bad, and stands out.</summary>
    Health,
}

/// <summary>What a <see cref="HeatMap"/> draws.</summary>
/// <param name="Values">Row by row from the top, with null for no value.</param>
public sealed record HeatMapData(
    string Unit,
    IReadOnlyList<string> Columns,
    IReadOnlyList<string> Rows,
    IReadOnlyList<float?> Values
)
{
    private const int MostColumns = 800;
    private const int MostRows = 150;

    public HeatScale Scale { get; init; }

    /// <summary>The ends of the colour scale, if not those of the values. Values beyond get the end's colour.</summary>
    public float? Low { get; init; }

    public float? High { get; init; }

    /// <summary>Neighbouring cells merged until there are few enough to see. Each shows the most extreme value in it.</summary>
    public HeatMapData Thinned()
    {
        if (Columns.Count <= MostColumns && Rows.Count <= MostRows)
        {
            return this;
        }

        int[][] columns = Merge(Columns.Count, MostColumns);
        int[][] rows = Merge(Rows.Count, MostRows);
        float? Extreme(int[] down, int[] across) =>
            down.SelectMany(row => across.Select(column => Values[(row * Columns.Count) + column]))
                .MaxBy(value => Scale == HeatScale.Health ? -value : value * value);
        return this with
        {
            Columns = [.. columns.Select(merged => Label(Columns, merged))],
            Rows = [.. rows.Select(merged => Label(Rows, merged))],
            Values = [.. rows.SelectMany(down => columns.Select(across => Extreme(down, across)))],
        };
    }

    private static int[][] Merge(int count, int most) => [.. Enumerable.Range(0, count).Chunk(((count - 1) / most) + 1)];

    private static string Label(IReadOnlyList<string> labels, int[] merged) =>
        merged.Length == 1 ? labels[merged[0]] : $"{labels[merged[0]]} to {labels[merged[^1]]}";
}
