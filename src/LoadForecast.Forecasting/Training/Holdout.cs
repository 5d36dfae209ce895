using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Forecasting.Training;

/// <summary>A model's forecasts of the validation days, kept so that they can be judged, blended and played back.</summary>
/// <param name="Rows">For each meter that was forecast: the forecasts, then any quantiles.</param>
public sealed record Holdout(IReadOnlyDictionary<string, Series[]> Rows) : IFittedModel
{
    public static Holdout None { get; } = new(new Dictionary<string, Series[]>());

    /// <summary>Forecasts the request's validation days.</summary>
    public static Holdout Of(IFittedModel model, FitRequest request) =>
        new(request.Work.Map(request.Meters, (meter, _) => (meter.Id, RowsOf(model, meter, request.Validation))).ToDictionary());

    public static Holdout Load(BinaryReader reader) =>
        new(reader.ReadEach(() => (reader.ReadString(), reader.ReadEach(reader.ReadSeries))).ToDictionary());

    /// <summary>The forecasts of one meter, or none.</summary>
    public Series Values(string meterId) => Rows.TryGetValue(meterId, out Series[]? rows) ? rows[0] : default;

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        [
            .. requests.Select(request =>
                Prediction.FromRows([
                    .. Rows.GetValueOrDefault(request.Meter.Id, [default])
                        .Select(row => row.ValuesBetween(request.Origin.Start, request.Origin.End)),
                ])
            ),
        ];

    public void Save(BinaryWriter writer) => writer.WriteEach(Rows, meter =>
        {
            writer.Write(meter.Key);
            writer.WriteEach(meter.Value, writer.WriteSeries);
        });

    private static Series[] RowsOf(IFittedModel model, MeterHistory meter, IReadOnlyList<Origin> origins)
    {
        var state = new ModelState();
        List<float[]> rows = [];
        foreach (
            ForecastRequest[] requests in origins
                .Select(origin => new ForecastRequest(meter.Before(origin.Cutoff, origin.End), origin, state))
                .Where(request => !request.Meter.Load.IsEmpty && !Screening.IsSilent(request.Meter))
                .Chunk(IFittedModel.RequestsPerCall)
        )
        {
            foreach ((ForecastRequest request, Prediction prediction) in requests.Zip(model.Forecast(requests)))
            {
                foreach ((int row, float[] values) in (prediction.Quantiles ?? []).Prepend(prediction.Values).Index())
                {
                    if (row == rows.Count)
                    {
                        rows.Add(Series.Missing(origins[^1].End - origins[0].Start));
                    }

                    values.CopyTo(rows[row], request.Origin.Start - origins[0].Start);
                }
            }
        }

        return rows.Count == 0 ? [default] : [.. rows.Select(row => new Series(origins[0].Start, row))];
    }
}
