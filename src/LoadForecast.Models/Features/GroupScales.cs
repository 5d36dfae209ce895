using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features;

/// <summary>The meters that a model was fitted on, each with its scale.</summary>
internal sealed class GroupScales(Scaling scaling, string[] ids, Scale[] scales)
{
    private const int DaysForNewMeter = 28;

    private readonly Dictionary<string, int> _index = ids.Index().ToDictionary(id => id.Item, id => id.Index);

    public IReadOnlyList<Scale> All => scales;

    /// <param name="part">The part of a meter's load to scale by, if not all of it.</param>
    public static GroupScales Fit(IReadOnlyList<MeterHistory> meters, Scaling scaling, Func<MeterHistory, Series>? part = null) =>
        new(
            scaling,
            [.. meters.Select(meter => meter.Id)],
            [.. meters.Select(meter => Scale.Of(part?.Invoke(meter) ?? meter.Load, scaling))]
        );

    public static GroupScales Load(BinaryReader reader) =>
        new((Scaling)reader.ReadByte(), reader.ReadEach(reader.ReadString), reader.ReadArray<Scale>());

    public bool Has(MeterHistory meter) => _index.ContainsKey(meter.Id);

    /// <summary>The meter's place in the group, or one past the last for a meter from outside it.</summary>
    public int IndexOf(MeterHistory meter) => _index.GetValueOrDefault(meter.Id, ids.Length);

    /// <summary>A meter from outside the group is scaled by its latest weeks.</summary>
    public Scale Of(MeterHistory meter) =>
        _index.TryGetValue(meter.Id, out int index)
            ? scales[index]
            : Scale.Of(meter.Load.From(meter.Load.End - (DaysForNewMeter * meter.Calendar.StepsPerDay)), scaling);

    /// <summary>The same, worked out once for all the models that get this request.</summary>
    public Scale Of(ForecastRequest request) =>
        _index.TryGetValue(request.Meter.Id, out int index)
            ? scales[index]
            : request.Workings.Of((request.Meter.Load, scaling), () => Of(request.Meter));

    /// <summary>One meter's requests, in runs that share a scale. That of a meter from outside the group changes with every origin.</summary>
    public IEnumerable<ForecastRequest[]> OfOneScale(IReadOnlyList<ForecastRequest> requests) =>
        requests.Chunk(Has(requests[0].Meter) ? requests.Count : 1);

    public MeterHistory WithoutFaults(MeterHistory meter) => meter.With(Of(meter).WithoutFaults(meter.Load));

    /// <summary>One meter's requests, with its faulty readings turned into gaps.</summary>
    public ForecastRequest[] WithoutFaults(IReadOnlyList<ForecastRequest> requests) =>
        [
            .. from together in OfOneScale(requests)
            let load = WithoutFaults(together[^1])
            from request in together
            select request with
            {
                Meter = request.Meter.With(load) is { Load.IsEmpty: false } cleaned ? cleaned : request.Meter,
            },
        ];

    public void Save(BinaryWriter writer)
    {
        writer.Write((byte)scaling);
        writer.WriteEach(ids, writer.Write);
        writer.WriteArray(scales);
    }

    private Series WithoutFaults(ForecastRequest request)
    {
        Scale scale = Of(request);
        Series load = request.Meter.Load;
        return request.Workings.Of((load, scale), () => scale.WithoutFaults(load));
    }
}
