using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.Neighbours;

internal sealed class KnnFamily()
    : RegressionFamily(
        "knn",
        "The mean of what followed the most similar stretches of the past (Kong's rival).",
        Scaling.MinMax,
        LagInputs.Lookback,
        Count,
        Samples.With(30_000)
    )
{
    private static readonly OptionSpec<int> Count = OptionSpec.Integer(
        "neighbours",
        20,
        1,
        1000,
        "Similar stretches that are averaged."
    );

    protected override double SecondsPerSample(ModelOptions options) => 1e-6;

    // Windows overlap, so the memory holds the readings themselves: each meter's latest, with a gap before the next meter's.
    protected override IRegression Fit(LoadView[] meters, FitRequest request)
    {
        int each = (request.Options.Get(Samples) / meters.Length) + request.Options.Get(LagInputs.Lookback) + 1;
        return new Memoriser(
            [
                .. meters.SelectMany(meter =>
                    meter.Load.From(meter.Load.End - each).Values.ToArray().Select(meter.Scale.Encode).Append(float.NaN)
                ),
            ],
            request.Options
        );
    }

    protected override IRegression Load(BinaryReader reader, ModelOptions options) =>
        new Memoriser(reader.ReadArray<float>(), options);

    private sealed class Memoriser(float[] past, ModelOptions options) : IRegression
    {
        private const int BlockLength = 1024;

        private readonly LagInputs _inputs = new(options.Get(LagInputs.Lookback), SameTimeOfDay: false, WithClock: false);
        private readonly int _count = options.Get(Count);

        public int Memory(LocalCalendar calendar) => _inputs.Memory(calendar);

        /// <summary>A window with a gap is at distance NaN, and so never near. With no whole window the forecast is NaN.</summary>
        public float Predict(Target target)
        {
            float[] query = _inputs.Row(target);
            PriorityQueue<float, float> nearest = new(_count + 1); // The farthest of them is on top.
            float limit = float.PositiveInfinity;
            Span<float> buffer = stackalloc float[BlockLength];
            for (int start = 0; start < past.Length - query.Length; start += BlockLength)
            {
                Span<float> distances = buffer[..Math.Min(BlockLength, past.Length - query.Length - start)];
                distances.Clear();
                for (int lag = 0; lag < query.Length; lag++)
                {
                    Distances.AddSquared(distances, past.AsSpan(start + lag), query[lag]);
                }

                for (int i = 0; i < distances.Length; i++)
                {
                    if (distances[i] < limit && past[start + i + query.Length] is var next && !float.IsNaN(next))
                    {
                        limit = Admit(nearest, next, distances[i]);
                    }
                }
            }

            var mean = default(RunningMean);
            foreach ((float next, _) in nearest.UnorderedItems)
            {
                mean.Add(next);
            }

            return (float)mean.Value;
        }

        public void Save(BinaryWriter writer) => writer.WriteArray(past);

        /// <summary>Returns the distance that a further window must beat.</summary>
        private float Admit(PriorityQueue<float, float> nearest, float next, float distance)
        {
            nearest.Enqueue(next, -distance);
            if (nearest.Count > _count)
            {
                nearest.Dequeue();
            }

            return nearest.Count == _count && nearest.TryPeek(out _, out float farthest) ? -farthest : float.PositiveInfinity;
        }
    }
}
