using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Runs;
using NodaTime;

namespace LoadForecast.Platform.Registry;

/// <summary>All that is needed to fit a model again on other data.</summary>
/// <param name="Settings">The options that the user set.</param>
/// <param name="Options">Every option's value, so that a later change of a default does not alter the model.</param>
/// <param name="TrainFrom">Null unless earlier readings were left out on purpose.</param>
/// <param name="Groups">Of a saved grouping, if it uses one.</param>
public sealed record Recipe(
    string Model,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyDictionary<string, string> Options,
    [property: JsonPropertyName("task")] ForecastSpec Spec,
    int Seed,
    DateOnly? TrainFrom,
    string? GroupingName,
    Grouping? Groups
)
{
    private static readonly StoredFormat Format = new("recipe of a model", "LFRE", 2);

    [JsonIgnore]
    public string Title => new EntryRequest(Model, Settings) { SavedGrouping = GroupingName }.Title;

    public static Recipe Load(byte[] bytes) => Format.ReadJson<Recipe>(bytes);

    /// <summary>The data without the readings that it leaves out.</summary>
    public Dataset Narrow(Dataset data) => TrainFrom is { } day ? data.From(LocalDate.FromDateOnly(day)) : data;

    public byte[] Save() => Format.WriteJson(this);
}
