using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Intervals;
using LoadForecast.Forecasting.Totals;

namespace LoadForecast.Forecasting.Predictions;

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

    public static MeterState Decode(ArraySegment<byte> content)
    {
        using var reader = new BinaryReader(new MemoryStream(content.Array!, content.Offset, content.Count));
        return Load(reader);
    }

    public ArraySegment<byte> Encode()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.WriteEach(Models, model =>
        {
            writer.Write(model.Key);
            writer.Write(model.Value.Through);
            writer.WriteArray(model.Value.Values);
        });
        Correction.Save(writer);
        Intervals.Save(writer);
        Reconciler.Save(writer);
        return new(bytes.GetBuffer(), 0, (int)bytes.Length);
    }
}
