using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Intervals;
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

    // Version 1 has one lead, which it does not name, and does not give each meter's length.
    private static readonly StoredFormat Format = new("forecast state", "LFFS", 2);

    // A meter's state is decoded when it is first used, and then moves from the stored ones to the others.
    private Dictionary<(string MeterId, int Lead), ArraySegment<byte>> _stored = [];
    private Dictionary<(string MeterId, int Lead), MeterState> _meters = [];

    internal ForecastState() { }

    /// <summary>The start of the next origin. The state has seen too much to serve an earlier one.</summary>
    public int Through { get; internal set; } = int.MinValue;

    private (string MeterId, int Lead)[] Keys =>
        [.. _stored.Keys.Concat(_meters.Keys).OrderBy(key => key.MeterId, StringComparer.Ordinal).ThenBy(key => key.Lead)];

    public static ForecastState Load(byte[] bytes) =>
        Format.Read(bytes, reader => new ForecastState
        {
            Through = reader.ReadInt32(),
            _stored = reader
                .ReadEach(() =>
                    reader.Version < 2
                        ? ((reader.ReadString(), 0), MeterState.Load(reader).Encode())
                        : ((reader.ReadString(), reader.ReadInt32()), reader.Slice(reader.ReadInt32()))
                )
                .ToDictionary(),
        });

    public byte[] Save() =>
        Format.Write(writer =>
        {
            writer.Write(Through);
            writer.WriteEach(Keys, key =>
            {
                ArraySegment<byte> content = _meters.TryGetValue(key, out MeterState? state) ? state.Encode() : _stored[key];
                writer.Write(key.MeterId);
                writer.Write(key.Lead);
                writer.Write(content.Count);
                writer.Write(content.AsSpan());
            });
        });

    public ForecastState Without(string meterId) => Where(id => id != meterId);

    /// <summary>The part for one partition's meters, or for the totals.</summary>
    public ForecastState Only(IReadOnlySet<string> ids) => Where(id => id == Typical || ids.Contains(id));

    /// <summary>The two share the states of the meters that have been used.</summary>
    internal ForecastState Where(Func<string, bool> keeps) =>
        new()
        {
            Through = Through,
            _stored = _stored.Where(each => keeps(each.Key.MeterId)).ToDictionary(),
            _meters = _meters.Where(each => keeps(each.Key.MeterId)).ToDictionary(),
        };

    internal void RequireBefore(Origin origin)
    {
        if (origin.Start < Through)
        {
            throw new ArgumentException("The state has already seen readings from after this origin.", nameof(origin));
        }
    }

    /// <summary>The meters that have been used, and whose models or corrections carry anything. Mostly there are none.</summary>
    internal ForecastState OfModels() =>
        new()
        {
            Through = Through,
            _meters = _meters
                .Where(each =>
                    each.Value.Correction.Pending.Count > 0
                    || each.Value.Models.Values.Any(model => model.Values is not [] || model.Through != 0)
                )
                .ToDictionary(),
        };

    /// <summary>Takes over what <see cref="OfModels"/> gave, after that was saved and loaded.</summary>
    internal void TakeModelsFrom(ForecastState other, LocalCalendar calendar)
    {
        foreach (((string id, int lead), ArraySegment<byte> content) in other._stored)
        {
            var state = MeterState.Decode(content);
            _meters[(id, lead)] = Of(id, lead, calendar) with { Models = state.Models, Correction = state.Correction };
        }
    }

    internal MeterState Of(string meterId, int lead, LocalCalendar calendar)
    {
        lock (_meters)
        {
            return Find(meterId, lead)
                ?? (
                    _meters[(meterId, lead)] = MeterState.Of(
                        Find(Typical, lead)?.Intervals.ForAnother() ?? new IntervalTracker(calendar.StepsPerDay)
                    )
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
    internal void TakeCorrectionsFrom(ForecastState other)
    {
        foreach ((string id, int lead) in Keys)
        {
            _meters[(id, lead)] = Find(id, lead)! with { Correction = other.Find(id, lead)?.Correction ?? new() };
        }
    }

    private MeterState? Find(string meterId, int lead) =>
        _stored.Remove((meterId, lead), out ArraySegment<byte> content)
            ? _meters[(meterId, lead)] = MeterState.Decode(content)
            : _meters.GetValueOrDefault((meterId, lead));
}
