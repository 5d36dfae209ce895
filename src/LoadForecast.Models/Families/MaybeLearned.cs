using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Families;

/// <summary>A model, or none if the history held no example, as when it is shorter than the delay. Then every step falls back.</summary>
internal sealed class MaybeLearned(IFittedModel? model) : IFittedModel
{
    public IReadOnlyList<EpochLoss> LearningCurve => model?.LearningCurve ?? [];

    public IReadOnlyList<string> Notes =>
        model?.Notes ?? ["The history is too short to learn this delay from, so a simple rule stands in."];

    public IReadOnlyList<WeatherMeasure> Weather => model?.Weather ?? [];

    public int? HistoryDays => model?.HistoryDays;

    public static MaybeLearned Load(BinaryReader reader, Func<IFittedModel> load) => new(reader.ReadBoolean() ? load() : null);

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        model?.Forecast(requests) ?? [.. requests.Select(request => Prediction.ForEachStep(request.Origin, _ => float.NaN))];

    public void Save(BinaryWriter writer)
    {
        writer.Write(model is not null);
        model?.Save(writer);
    }
}
