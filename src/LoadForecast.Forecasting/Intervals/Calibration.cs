using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;

namespace LoadForecast.Forecasting.Intervals;

/// <summary>
/// Adaptive conformal calibration of one series. An actual's score is where it fell in the distribution that was forecast.
/// The quantiles of recent scores say where to cut the next distribution, and the levels asked for are steered by the misses.
/// </summary>
internal sealed class Calibration
{
    private const float MemoryDays = 200;
    private const float RecentDays = 3;

    // The normal distribution that it starts from weighs as much as this many days of scores.
    private const float PriorDays = 2;

    // How fast misses move the levels that are asked for.
    private const float SteeringPerDay = 0.03f;

    // Errors come in spells, but a few days tell only part of how long one will last.
    private const float TrustInRecent = 0.5f;

    // A score beyond this is a surprise that no wider interval would have been worth.
    private const float LargestScoreSize = 6;

    private readonly int _stepsPerDay;
    private readonly ScoreHistogram _scores;
    private readonly float[] _steering;
    private float _recentSize;
    private float _usualSize;
    private float _count;

    public Calibration(int stepsPerDay)
    {
        _stepsPerDay = stepsPerDay;
        _scores = ScoreHistogram.Normal(PriorDays * stepsPerDay);
        _steering = new float[Knots.Count];
        _recentSize = 1;
        _usualSize = 1;
        _count = PriorDays * stepsPerDay;
    }

    public Calibration(BinaryReader reader)
    {
        _stepsPerDay = reader.ReadInt32();
        _scores = ScoreHistogram.Load(reader);
        _steering = reader.ReadArray<float>();
        _recentSize = reader.ReadSingle();
        _usualSize = reader.ReadSingle();
        _count = reader.ReadSingle();
    }

    private Calibration(IReadOnlyList<Calibration> all)
    {
        _stepsPerDay = all[0]._stepsPerDay;
        _scores = ScoreHistogram.Mean([.. all.Select(each => each._scores)]);
        _steering = new float[Knots.Count];
        foreach (Calibration each in all)
        {
            TensorPrimitives.MultiplyAdd(each._steering, 1f / all.Count, _steering, _steering);
            _recentSize += each._recentSize / all.Count;
            _usualSize += each._usualSize / all.Count;
            _count += each._count / all.Count;
        }
    }

    /// <summary>How much wider than usual the last few days ask the intervals to be.</summary>
    public float Volatility => MathF.Pow((_recentSize + 0.05f) / (_usualSize + 0.05f), TrustInRecent);

    /// <summary>Whether it has seen under a week of scores.</summary>
    public bool IsUntried => _count < (PriorDays + 6) * _stepsPerDay;

    public static Calibration Mean(IReadOnlyList<Calibration> all) => new(all);

    public void Save(BinaryWriter writer)
    {
        writer.Write(_stepsPerDay);
        _scores.Save(writer);
        writer.WriteArray(_steering);
        Array.ForEach([_recentSize, _usualSize, _count], writer.Write);
    }

    /// <summary>The scores at which to cut, in rising order.</summary>
    public Knots Cuts()
    {
        var cuts = default(Knots);
        float volatility = Volatility;
        for (int i = 0; i < Knots.Count; i++)
        {
            cuts[i] = Math.Clamp(
                volatility * _scores.Quantile((float)QuantileLevels.All[i] + _steering[i]),
                -LargestScoreSize,
                LargestScoreSize
            );
        }

        ((Span<float>)cuts).Sort();
        return cuts;
    }

    /// <summary>Lets a score count only for the next few days.</summary>
    public void LearnSpell(float score) =>
        _recentSize += (Math.Min(Math.Abs(score), LargestScoreSize) - _recentSize) / Math.Min(_count, RecentDays * _stepsPerDay);

    /// <param name="cuts">The cuts that were issued for this actual, and <paramref name="volatility"/> the one behind them.</param>
    public void Learn(float score, in Knots cuts, float volatility)
    {
        float kept = 1 - (1f / (MemoryDays * _stepsPerDay));
        float size = Math.Min(Math.Abs(score), LargestScoreSize);
        _scores.Fade(kept);
        _scores.Add(score / volatility);
        _count = (_count * kept) + 1;
        _usualSize += (size - _usualSize) / _count;
        LearnSpell(score);
        for (int i = 0; i < Knots.Count; i++)
        {
            float level = (float)QuantileLevels.All[i];
            float room = Math.Min(level, 1 - level);
            float step = SteeringPerDay * MathF.Sqrt(room) / _stepsPerDay * (level - (score < cuts[i] ? 1 : 0));
            _steering[i] = Math.Clamp(_steering[i] + step, -0.9f * room, 0.9f * room);
        }
    }
}
