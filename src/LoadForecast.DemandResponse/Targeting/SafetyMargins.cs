using System.Numerics.Tensors;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>
/// A set does better on the days that chose it than on later ones: it was fitted to their noise, and the season moves on.
/// This measures by how much. It goes through the later half of the days a month at a time, and chooses from the days before each.
/// </summary>
internal static class SafetyMargins
{
    private const int DaysInAMonth = 21;
    private const int MostTrials = 6;

    /// <summary>For each number of free customers, the share to take off a set's firm level for it to have held with this confidence.</summary>
    public static float[] BySize(Offer[] required, Offer[] free, int days, double confidence)
    {
        int half = days / 2;
        int trials = Math.Min(Math.Clamp((int)Math.Round((double)half / DaysInAMonth), 1, MostTrials), half);
        int StartOf(int trial) => half + (trial * (days - half) / trials);

        // By size: each later day's total, over the firm level that had been promised for it.
        List<float>[] delivered = [.. Enumerable.Range(0, free.Length + 1).Select(_ => new List<float>())];
        Dictionary<string, float[]> kw = free.ToDictionary(offer => offer.MeterId, offer => offer.Kw);
        for (int trial = 0; trial < trials; trial++)
        {
            int start = StartOf(trial);
            int end = StartOf(trial + 1);
            Offer[] Earlier(Offer[] offers) => Array.ConvertAll(offers, offer => new Offer(offer.MeterId, offer.Kw[..start]));

            var search = new SetSearch(Earlier(required), Earlier(free), start, confidence);
            float[][] totals = Array.ConvertAll(search.Orders, _ => Offer.Sum(new float[days], required)[start..end]);
            foreach ((int size, CurvePoint promised) in search.Curve.Index())
            {
                if (promised.FirmKw > 0)
                {
                    delivered[size].AddRange(totals[search.BestOrders[size]].Select(total => total / promised.FirmKw));
                }

                for (int order = 0; size < free.Length && order < totals.Length; order++)
                {
                    TensorPrimitives.Add(totals[order], kw[search.Orders[order][size].MeterId].AsSpan(start..end), totals[order]);
                }
            }
        }

        return Array.ConvertAll(delivered, shares =>
            shares is [] ? 0 : Math.Max(1 - FirmLevel.Reached([.. shares], confidence), 0)
        );
    }
}
