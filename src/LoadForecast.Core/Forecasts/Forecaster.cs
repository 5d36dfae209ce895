using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Training;

namespace LoadForecast.Core.Forecasts;

/// <summary>A fitted entry: a model for each group, and all that goes around them. Backtests and live forecasts both come from here.</summary>
public sealed class Forecaster
{
    private static readonly StoredFormat Format = new("model artifact", "LFMA", 1);

    private readonly Dictionary<string, int> _groupOf;

    public Forecaster(Entry entry, TrainingPlan plan, IEnumerable<FittedGroup> groups)
    {
        Entry = entry;
        Plan = plan;
        Groups = [.. groups.OrderBy(group => group.Index)];
        if (!Groups.Select(group => group.Index).SequenceEqual(Enumerable.Range(0, plan.Groups.Count)))
        {
            throw new ArgumentException("Each group of the plan needs exactly one fitted model.", nameof(groups));
        }

        _groupOf = plan.Groups.SelectMany((group, index) => group.Meters.Select(id => (id, index))).ToDictionary();
    }

    public Entry Entry { get; }

    public TrainingPlan Plan { get; }

    public IReadOnlyList<FittedGroup> Groups { get; }

    public static Forecaster Load(byte[] artifact, ModelCatalogue catalogue) => Format.Read(artifact, reader =>
        {
            var plan = TrainingPlan.Load(reader.ReadArray<byte>());
            Entry entry = plan.Entry(catalogue);
            return new Forecaster(entry, plan, FittedGroup.Load(reader.ReadArray<byte>(), entry, plan.Task));
        });

    public byte[] Save() =>
        Format.Write(writer =>
        {
            writer.WriteArray(Plan.Save());
            writer.WriteArray(FittedGroup.Save(Groups));
        });

    /// <summary>The model that was fitted on this meter, if any was.</summary>
    public FittedGroup? GroupOf(string meterId) => _groupOf.TryGetValue(meterId, out int group) ? Groups[group] : null;

    /// <summary>Forecasts every meter from each origin in turn, and moves <paramref name="state"/> on past them.</summary>
    public ForecastSet Forecast(Dataset data, IReadOnlyList<Origin> origins, ForecastState state, Work work)
    {
        if (data.Calendar.Grid != Plan.Grid)
        {
            throw new InputException(
                "The readings' intervals differ from those that this model was trained on. Train it again on these readings."
            );
        }

        if (origins[0].Start < state.Through)
        {
            throw new ArgumentException("The state has already seen readings from after this origin.", nameof(origins));
        }

        // A retailer knows when a customer joins, so a meter is forecast from the span that holds its first reading.
        List<Meter> meters = [.. data.Meters.Where(meter => meter.Load.First < origins[^1].End)];
        int count = meters.Count;
        if (Plan.FitsTotal)
        {
            meters.Add(PortfolioTotal.Of(data));
        }

        meters.ForEach(meter => state.Meters.TryAdd(meter.Id, new MeterState()));
        MeterForecast[] forecasts = work.Map(
            meters,
            _ => 1,
            (meter, part) =>
                new MeterForecaster(this, data, meter, state.Meters[meter.Id]).Forecast(
                    [.. origins.Where(origin => origin.End > meter.Load.First)],
                    part
                )
        );
        state.Through = origins[^1].End;

        bool anyQuantiles = forecasts.Any(forecast => forecast.Quantiles.Count > 0);
        return new ForecastSet(
            origins,
            [
                .. forecasts
                    .Take(count)
                    .Select(
                        (forecast, i) => anyQuantiles ? FallbackQuantiles.Complete(forecast, data, meters[i], origins) : forecast
                    ),
            ],
            Plan.FitsTotal ? forecasts[^1].Values : default
        );
    }
}
