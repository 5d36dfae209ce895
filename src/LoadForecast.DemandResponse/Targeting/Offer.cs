using System.Numerics.Tensors;
using LoadForecast.Core;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>What a meter could have shed on each of the same past days, oldest first.</summary>
public sealed class Offer
{
    private static readonly StoredFormat Format = new("list of offers", "LFOF", 1);

    public Offer(string meterId, float[] kw, bool isEligible = true)
    {
        MeterId = meterId;
        Kw = kw;
        IsEligible = isEligible;
        Mean = TensorPrimitives.Average<float>(kw);
        Variance = Math.Pow(TensorPrimitives.StdDev<float>(kw), 2);
    }

    public string MeterId { get; }

    public float[] Kw { get; }

    /// <summary>If not, it is selected only when it must be.</summary>
    public bool IsEligible { get; }

    public double Mean { get; }

    public double Variance { get; }

    public static Offer[] Load(byte[] bytes) =>
        Format.Read(bytes, reader =>
            reader.ReadEach(() => new Offer(reader.ReadString(), reader.ReadArray<float>(), reader.ReadBoolean()))
        );

    public static byte[] Save(IReadOnlyList<Offer> offers) => Format.Write(writer => writer.WriteEach(offers, offer =>
            {
                writer.Write(offer.MeterId);
                writer.WriteArray(offer.Kw);
                writer.Write(offer.IsEligible);
            }));

    /// <summary>Some offers' kW, added day by day to those of <paramref name="start"/>.</summary>
    public static float[] Sum(float[] start, IEnumerable<Offer> offers)
    {
        float[] total = [.. start];
        foreach (Offer offer in offers)
        {
            TensorPrimitives.Add(total, offer.Kw, total);
        }

        return total;
    }
}
