using System.Runtime.InteropServices;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;

namespace LoadForecast.Platform.Readings;

/// <summary>One channel of a meter over some time, as one data version left it. It hides earlier versions' layers there.</summary>
/// <param name="Meter">As <see cref="RosterEntry.Number"/>.</param>
/// <param name="Content">As <see cref="ReadingCodec"/> writes it, on the version's grid.</param>
public readonly record struct Layer(
    int Meter,
    int Version,
    Channel Channel,
    int FirstMinute,
    int EndMinute,
    ArraySegment<byte> Content
)
{
    private static readonly StoredFormat Format = new("segment of readings", "LFRS", 1);

    public static Layer Of(int meter, int version, Channel channel, StepRange steps, MeterReadings readings) =>
        new(
            meter,
            version,
            channel,
            readings.Grid.MinuteOf(steps.First),
            readings.Grid.MinuteOf(steps.End),
            ReadingCodec.Encode(readings)
        );

    /// <summary>Each is written as its difference from the one before, so that a month's block spends few bytes on a day's layer.</summary>
    public static byte[] Encode(IEnumerable<Layer> layers) =>
        Format.Write(writer =>
        {
            Layer last = default;
            writer.WriteEach([.. layers.OrderBy(layer => (layer.Meter, layer.Version, layer.FirstMinute))], layer =>
            {
                writer.Write7BitEncodedInt(layer.Meter - last.Meter);
                writer.Write7BitEncodedInt(ZigZag(layer.Version - last.Version));
                writer.Write((byte)layer.Channel);
                writer.Write7BitEncodedInt(ZigZag(layer.FirstMinute - last.EndMinute));
                writer.Write7BitEncodedInt(layer.EndMinute - layer.FirstMinute);
                writer.Write7BitEncodedInt(layer.Content.Count);
                writer.Write(layer.Content.AsSpan());
                last = layer;
            });
        });

    /// <summary>Their contents stay in the segment's bytes, and are not decoded.</summary>
    public static Layer[] Decode(byte[] segment) => Format.Read(segment, reader =>
        {
            var layers = new Layer[reader.ReadInt32()];
            Layer last = default;
            for (int i = 0; i < layers.Length; i++)
            {
                int meter = last.Meter + reader.Read7BitEncodedInt();
                int version = last.Version + UnZigZag(reader.Read7BitEncodedInt());
                var channel = (Channel)reader.ReadByte();
                int first = last.EndMinute + UnZigZag(reader.Read7BitEncodedInt());
                int end = first + reader.Read7BitEncodedInt();
                int length = reader.Read7BitEncodedInt();
                layers[i] = last = new Layer(meter, version, channel, first, end, reader.Slice(length));
            }

            return layers;
        });

    /// <summary>What one meter's layers show together.</summary>
    public static MeterReadings Flatten(string meterId, TimeGrid grid, IEnumerable<Layer> layers)
    {
        Layer[] all = [.. layers];
        List<MeterReadings> pieces = [];
        List<long> places = [];
        List<StepRange> hidden = [];
        Channel? channel = null;
        int hiddenFrom = 0;

        // Plain numbers sort many times faster than tuples, and this runs for every day of every meter.
        static long Place(Channel channel, int first, int version = 0) => ((long)channel << 60) + ((long)version << 32) + first;
        Array.Sort(Array.ConvertAll(all, layer => Place(layer.Channel, layer.FirstMinute, layer.Version)), all);
        void Show(Channel of, int first, MeterReadings readings)
        {
            places.Add(Place(of, first));
            pieces.Add(readings);
        }

        for (int i = all.Length - 1; i >= 0; i--)
        {
            Layer layer = all[i];
            if (layer.Channel != channel)
            {
                channel = layer.Channel;
                hiddenFrom = int.MaxValue;
                hidden.Clear();
            }

            // A daily layer ends where the next begins, so mostly nothing hides it.
            StepRange steps = layer.Steps(grid);
            if (steps.End <= hiddenFrom)
            {
                Show(layer.Channel, steps.First, layer.Read(meterId, grid));
            }
            else if (Stretches.Outside(Stretches.Of(hidden), steps).ToArray() is [_, ..] showing)
            {
                MeterReadings readings = layer.Read(meterId, grid);
                foreach (StepRange part in showing)
                {
                    Show(layer.Channel, part.First, readings.Slice(part));
                }
            }

            hidden.Add(steps);
            hiddenFrom = Math.Min(hiddenFrom, steps.First);
        }

        CollectionsMarshal.AsSpan(places).Sort(CollectionsMarshal.AsSpan(pieces));
        return MeterReadings.Concat(meterId, grid, pieces);
    }

    /// <summary>The steps of the UTC days on which two accounts of one channel differ.</summary>
    public static StepRange[] Changes(MeterReadings before, MeterReadings after, StepRange within)
    {
        if (before.Extent() is null)
        {
            return after.Extent() is var (first, end) ? [new StepRange(first, end)] : [];
        }

        int day = after.Grid.StepsPerDay;
        return Stretches.Of(
            Enumerable
                .Range(within.First / day, ((within.End - 1) / day) - (within.First / day) + 1)
                .Select(number => new StepRange(number * day, (number + 1) * day))
                .Within(within)
                .Where(steps =>
                    !ReadingCodec.Encode(before.Slice(steps)).AsSpan().SequenceEqual(ReadingCodec.Encode(after.Slice(steps)))
                )
        );
    }

    public StepRange Steps(TimeGrid grid) =>
        new((FirstMinute - grid.OffsetMinutes) / grid.Minutes, (EndMinute - grid.OffsetMinutes) / grid.Minutes);

    private static int ZigZag(int value) => (value << 1) ^ (value >> 31);

    private static int UnZigZag(int code) => (code >>> 1) ^ -(code & 1);

    private MeterReadings Read(string meterId, TimeGrid grid)
    {
        using var reader = new BinaryReader(new MemoryStream(Content.Array!, Content.Offset, Content.Count));
        return ReadingCodec.Read(reader, meterId, grid);
    }
}
