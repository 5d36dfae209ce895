using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Training;

/// <summary>A model's forecasts of the last training days, kept so that they can be judged, blended and played back.</summary>
/// <param name="Rows">For each meter and lead that was forecast: the forecasts, then any quantiles.</param>
public sealed record Holdout(IReadOnlyDictionary<(string MeterId, int Lead), Series[]> Rows)
{
    public static Holdout None { get; } = new(new Dictionary<(string, int), Series[]>());

    public static Holdout Of(Func<ForecastRequest[], IReadOnlyList<Prediction>> forecast, FitRequest request) =>
        new(
            request
                .Work.Map(request.Meters, (meter, _) => RowsOf(forecast, meter, request))
                .SelectMany(rows => rows)
                .ToDictionary()
        );

    // Before version 2 of a fitted model, every span had one lead.
    public static Holdout Load(StoredReader reader) =>
        new(
            reader
                .ReadEach(() =>
                    ((reader.ReadString(), reader.Version < 2 ? 0 : reader.ReadInt32()), reader.ReadEach(reader.ReadSeries))
                )
                .ToDictionary()
        );

    /// <summary>The forecasts of one meter at one lead, or none.</summary>
    public Series Values(string meterId, int lead) => Rows.TryGetValue((meterId, lead), out Series[]? rows) ? rows[0] : default;

    /// <summary>A model that gives these forecasts again.</summary>
    /// <param name="weather">What the model that made them reads, so that their errors are judged by the bands that it would have had.</param>
    public IFittedModel Playback(ForecastSpec spec, IReadOnlyList<WeatherMeasure> weather) => new Player(this, spec, weather);

    public void Save(BinaryWriter writer) => writer.WriteEach(Rows, each =>
        {
            writer.Write(each.Key.MeterId);
            writer.Write(each.Key.Lead);
            writer.WriteEach(each.Value, writer.WriteSeries);
        });

    private static ((string, int), Series[])[] RowsOf(
        Func<ForecastRequest[], IReadOnlyList<Prediction>> forecast,
        MeterHistory meter,
        FitRequest fit
    )
    {
        var state = new ModelState();
        List<List<float[]>> leads = [];
        int first = fit.Holdout is [var earliest, ..] ? earliest.Origin.Start : 0;
        foreach (
            ForecastRequest[] requests in fit
                .Holdout.Select(view => new ForecastRequest(view.History(meter), view.Origin, state))
                .Where(request => !request.Meter.Load.IsEmpty && !Screening.IsSilent(request.Meter))
                .Chunk(IFittedModel.RequestsPerCall)
        )
        {
            foreach ((ForecastRequest request, Prediction prediction) in requests.Zip(forecast(requests)))
            {
                foreach ((int lead, Origin part) in fit.Spec.Leads(request.Origin, meter.Calendar).Index())
                {
                    if (lead == leads.Count)
                    {
                        leads.Add([.. prediction.Rows.Select(_ => Series.Missing(fit.Holdout[^1].Origin.End - first))]);
                    }

                    foreach ((float[] values, float[] row) in prediction.Rows.Zip(leads[lead]))
                    {
                        Array.Copy(values, part.Start - request.Origin.Start, row, part.Start - first, part.Length);
                    }
                }
            }
        }

        return [.. leads.Select((rows, lead) => ((meter.Id, lead), rows.Select(row => new Series(first, row)).ToArray()))];
    }

    private sealed class Player(Holdout holdout, ForecastSpec spec, IReadOnlyList<WeatherMeasure> weather) : IFittedModel
    {
        public IReadOnlyList<WeatherMeasure> Weather => weather;

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) => [.. requests.Select(Forecast)];

        public void Save(BinaryWriter writer) => holdout.Save(writer);

        private Prediction Forecast(ForecastRequest request)
        {
            IReadOnlyList<Origin> parts = spec.Leads(request.Origin, request.Meter.Calendar);
            Series[] RowsAt(int lead) => holdout.Rows.GetValueOrDefault((request.Meter.Id, lead), [default]);
            float[] Row(int row) =>
                [.. parts.SelectMany((part, lead) => RowsAt(lead).ElementAtOrDefault(row).ValuesBetween(part.Start, part.End))];
            return Prediction.FromRows([.. RowsAt(0).Select((_, row) => Row(row))]);
        }
    }
}
