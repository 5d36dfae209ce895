using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Intervals;
using LoadForecast.Forecasting.Totals;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>
/// What forecasting carries from one origin to the next. Saving it and going on later gives the same forecasts as not stopping.
/// <see cref="Forecaster.NewState"/> gives the one to start from.
/// </summary>
public sealed class ForecastState
{
    // Version 1 has one lead, and does not name it.
    private static readonly StoredFormat Format = new("forecast state", "LFFS", 2);

    private Dictionary<(string MeterId, int Lead), MeterState> _meters = [];

    internal ForecastState() { }

    /// <summary>The start of the next origin. The state has seen too much to serve an earlier one.</summary>
    public int Through { get; internal set; } = int.MinValue;

    public static ForecastState Load(byte[] bytes) =>
        Format.Read(bytes, reader => new ForecastState
        {
            Through = reader.ReadInt32(),
            _meters = reader
                .ReadEach(() => ((reader.ReadString(), reader.Version < 2 ? 0 : reader.ReadInt32()), MeterState.Load(reader)))
                .ToDictionary(),
        });

    public byte[] Save() =>
        Format.Write(writer =>
        {
            writer.Write(Through);
            writer.WriteEach(
                [.. _meters.OrderBy(meter => meter.Key.MeterId, StringComparer.Ordinal).ThenBy(meter => meter.Key.Lead)],
                meter =>
                {
                    writer.Write(meter.Key.MeterId);
                    writer.Write(meter.Key.Lead);
                    meter.Value.Save(writer);
                }
            );
        });

    public ForecastState Without(string meterId) =>
        new() { Through = Through, _meters = _meters.Where(meter => meter.Key.MeterId != meterId).ToDictionary() };

    internal MeterState Of(string meterId, int lead, LocalCalendar calendar)
    {
        lock (_meters)
        {
            return _meters.TryGetValue((meterId, lead), out MeterState? state)
                ? state
                : _meters[(meterId, lead)] = new MeterState(
                    [],
                    new OnlineCorrection(),
                    new IntervalTracker(calendar.StepsPerDay),
                    new Reconciler()
                );
        }
    }

    /// <summary>Replaces each meter's online correction by the other state's, or by a fresh one.</summary>
    internal void TakeCorrectionsFrom(ForecastState other) =>
        _meters = _meters.ToDictionary(
            meter => meter.Key,
            meter => meter.Value with { Correction = other._meters.GetValueOrDefault(meter.Key)?.Correction ?? new() }
        );
}

/// <summary>What is carried for one meter or total at one lead.</summary>
/// <param name="Models">Kept with the first lead. By group, because a meter that arrived after training can move between groups as its history grows.</param>
/// <param name="Reconciler">Used only by totals.</param>
internal sealed record MeterState(
    Dictionary<int, ModelState> Models,
    OnlineCorrection Correction,
    IntervalTracker Intervals,
    Reconciler Reconciler
)
{
    public static MeterState Load(BinaryReader reader) =>
        new(
            reader
                .ReadEach(() =>
                    (reader.ReadInt32(), new ModelState { Through = reader.ReadInt32(), Values = reader.ReadArray<double>() })
                )
                .ToDictionary(),
            OnlineCorrection.Load(reader),
            IntervalTracker.Load(reader),
            Reconciler.Load(reader)
        );

    public void Save(BinaryWriter writer)
    {
        writer.WriteEach(Models, model =>
        {
            writer.Write(model.Key);
            writer.Write(model.Value.Through);
            writer.WriteArray(model.Value.Values);
        });
        Correction.Save(writer);
        Intervals.Save(writer);
        Reconciler.Save(writer);
    }
}
