using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Intervals;
using LoadForecast.Forecasting.Totals;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>
/// What forecasting carries from one origin to the next. Saving it and going on later gives the same forecasts as not stopping.
/// <see cref="Forecaster.NewState"/> gives the one to start from.
/// </summary>
public sealed class ForecastState
{
    // No meter has this id.
    private const string Typical = "";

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

    public ForecastState Without(string meterId) => Where(each => each.Key.MeterId != meterId);

    /// <summary>The part for one partition's meters, or for the totals.</summary>
    public ForecastState Only(IReadOnlySet<string> ids) =>
        Where(each => each.Key.MeterId == Typical || ids.Contains(each.Key.MeterId));

    internal void RequireBefore(Origin origin)
    {
        if (origin.Start < Through)
        {
            throw new ArgumentException("The state has already seen readings from after this origin.", nameof(origin));
        }
    }

    /// <summary>The part that the models and their corrections have anything in. It is mostly empty.</summary>
    internal ForecastState OfModels() =>
        Where(each =>
            each.Value.Correction.Pending.Count > 0
            || each.Value.Models.Values.Any(model => model.Values is not [] || model.Through != 0)
        );

    /// <summary>Takes over what <see cref="OfModels"/> gave.</summary>
    internal void TakeModelsFrom(ForecastState other, LocalCalendar calendar)
    {
        foreach (((string id, int lead), MeterState state) in other._meters)
        {
            _meters[(id, lead)] = Of(id, lead, calendar) with { Models = state.Models, Correction = state.Correction };
        }
    }

    internal MeterState Of(string meterId, int lead, LocalCalendar calendar)
    {
        lock (_meters)
        {
            return _meters.TryGetValue((meterId, lead), out MeterState? state)
                ? state
                : _meters[(meterId, lead)] = MeterState.Of(
                    _meters.GetValueOrDefault((Typical, lead))?.Intervals.ForAnother()
                        ?? new IntervalTracker(calendar.StepsPerDay)
                );
        }
    }

    /// <summary>
    /// Makes what a sample has taught serve the whole portfolio. The other meters start as the sample's mean. A total keeps the
    /// relative size of its errors, and forgets all that is in kWh.
    /// </summary>
    internal void Generalise(Func<string, bool> isMeter)
    {
        foreach (
            IGrouping<int, KeyValuePair<(string MeterId, int Lead), MeterState>> lead in _meters
                .GroupBy(each => each.Key.Lead)
                .ToArray()
        )
        {
            foreach (var total in lead.Where(each => !isMeter(each.Key.MeterId)))
            {
                _meters[total.Key] = MeterState.Of(total.Value.Intervals.ForAnother());
            }

            _meters[(Typical, lead.Key)] = MeterState.Of(
                IntervalTracker.Typical([.. lead.Where(each => isMeter(each.Key.MeterId)).Select(each => each.Value.Intervals)])
            );
        }
    }

    /// <summary>Replaces each meter's online correction by the other state's, or by a fresh one.</summary>
    internal void TakeCorrectionsFrom(ForecastState other) =>
        _meters = _meters.ToDictionary(
            meter => meter.Key,
            meter => meter.Value with { Correction = other._meters.GetValueOrDefault(meter.Key)?.Correction ?? new() }
        );

    private ForecastState Where(Func<KeyValuePair<(string MeterId, int Lead), MeterState>, bool> keeps) =>
        new() { Through = Through, _meters = _meters.Where(keeps).ToDictionary() };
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
    public static MeterState Of(IntervalTracker intervals) => new([], new OnlineCorrection(), intervals, new Reconciler());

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
