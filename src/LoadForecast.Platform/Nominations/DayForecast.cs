using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Platform.Nominations;

public enum DoubtKind
{
    ImplausibleMove,
    SuspectReadings,
    MissingWeather,
    Fallback,
}

/// <summary>A reason to hold a draft.</summary>
public sealed record Doubt(DoubtKind Kind, string Text);

/// <summary>The issued forecast that a day's figures were taken from.</summary>
/// <param name="ReadsWeather">Whether its model did.</param>
public sealed record DaySource(
    Guid ForecastId,
    Guid VersionId,
    int DataVersion,
    DateTime Origin,
    DateTime IssuedAt,
    bool ReadsWeather
);

/// <summary>One forecast of a day's total, with all that a nomination needs of it. It outlasts the issued forecast.</summary>
/// <param name="Quantiles">One for each of the quantile levels, or none for a stand-in.</param>
public sealed record DayForecast(TimeGrid Grid, int First, Channel Channel, float[] Kwh, float[][] Quantiles, float[] WeekMean)
{
    private static readonly StoredFormat Format = new("draft of a nomination", "LFND", 1);

    /// <summary>Null for a stand-in, which is made of earlier days.</summary>
    public DaySource? Source { get; init; }

    /// <summary>What the model added for the weather being unlike the last week's. Null if it does not say.</summary>
    public double? WeatherKwh { get; init; }

    /// <summary>What it added for the kind of day.</summary>
    public double CalendarKwh { get; init; }

    /// <summary>The mean temperature that it assumed, or NaN.</summary>
    public float Celsius { get; init; } = float.NaN;

    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>Against the deployment's forecast of this day before it, if there was one.</summary>
    public Change? SincePrevious { get; init; }

    /// <summary>The id of that forecast.</summary>
    public Guid? PreviousId { get; init; }

    /// <summary>Against the forecast that was locked for the same day of the week before, if there is one.</summary>
    public Change? SinceLastWeek { get; init; }

    [JsonIgnore]
    public Series Total => SeriesOf(Kwh);

    [JsonIgnore]
    public StepRange Span => new(First, First + Kwh.Length);

    [JsonIgnore]
    public bool IsSound => Doubts.Count == 0;

    [JsonIgnore]
    public bool IsPlausible => Doubts.All(doubt => doubt.Kind != DoubtKind.ImplausibleMove);

    public static double Energy(IEnumerable<float> kwh) => kwh.Where(float.IsFinite).Sum(value => (double)value);

    public static DayForecast Load(byte[] bytes) => Format.ReadJson<DayForecast>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    public Series SeriesOf(float[] values) => new(First, values);
}
