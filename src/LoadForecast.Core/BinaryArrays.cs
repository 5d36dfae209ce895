using System.Runtime.InteropServices;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core;

/// <summary>Arrays in saved models: a count, then the items. Numbers are little-endian, as on every platform that .NET supports.</summary>
public static class BinaryArrays
{
    public static void WriteArray<T>(this BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteSeries(this BinaryWriter writer, Series series)
    {
        writer.Write(series.First);
        writer.WriteArray(series.Values.ToArray());
    }

    public static Series ReadSeries(this BinaryReader reader) => new(reader.ReadInt32(), reader.ReadArray<float>());

    public static void WriteCurve(this BinaryWriter writer, IEnumerable<EpochLoss> curve) =>
        writer.WriteArray([.. curve.SelectMany(epoch => new[] { epoch.Training, epoch.Validation ?? float.NaN })]);

    public static EpochLoss[] ReadCurve(this BinaryReader reader) =>
        [.. reader.ReadArray<float>().Chunk(2).Select(pair => new EpochLoss(pair[0], float.IsNaN(pair[1]) ? null : pair[1]))];

    public static void WriteEach<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public static T[] ReadEach<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
}
