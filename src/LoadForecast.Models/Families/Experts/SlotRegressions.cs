using System.Buffers;
using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;

namespace LoadForecast.Models.Families.Experts;

/// <param name="Unseen">For each day, regressions that have seen neither it nor the weeks around it.</param>
/// <param name="LeftOut">Their forecast of it.</param>
internal sealed record CrossFit(SlotRegressions Regressions, SlotRegressions[] Unseen, float[][] LeftOut);

/// <summary>One meter's regressions from the nearest cut-off that a day can have, and from any earlier one.</summary>
internal sealed record LeadRegressions(SlotRegressions Near, SlotRegressions Far)
{
    // Version 1 of a fitted model has only the near ones.
    public static LeadRegressions Load(StoredReader reader)
    {
        var near = new SlotRegressions(reader.ReadArray<float>());
        return new LeadRegressions(near, reader.Version < 2 ? near : new SlotRegressions(reader.ReadArray<float>()));
    }

    public void Save(BinaryWriter writer) => Array.ForEach([Near.Coefficients, Far.Coefficients], writer.WriteArray);
}

/// <summary>One meter's robust ridge regression for each slot of the day.</summary>
/// <param name="Coefficients">Slot after slot.</param>
internal sealed record SlotRegressions(float[] Coefficients)
{
    private const int Reweightings = 2;

    // An error beyond this many median errors counts as if it were that large: Huber's loss.
    private const float Outlying = 1.5f;
    private const double PenaltyPerVariance = 2500;
    private const double SmallestPenalty = 0.03;
    private const float HalfLifeDays = 3000;

    // Neighbouring days give each other away, so days are left out a season at a time.
    // Leaving out single days hides how far a building drifts, and costs a tenth of the accuracy on validation.
    private const int Folds = 5,
        DaysLeftOut = 91;

    // No forecast strays further than this from the last week's mean, on the compressed scale.
    private const float LargestChange = 2;

    /// <summary>Fits on all the days, and again without each fold of them.</summary>
    /// <param name="actual">The compressed load at a step, or NaN.</param>
    public static CrossFit Fit(IReadOnlyList<ExpertDay> days, Func<int, float> actual, Work work)
    {
        (float[] Coefficients, float[][] Without, float[] LeftOut)[] slots = work.Map(
            [.. Enumerable.Range(0, days[0].Steps.Length)],
            (slot, _) => FitSlot(days, slot, actual)
        );
        SlotRegressions[] folds =
        [
            .. Enumerable.Range(0, Folds).Select(fold => new SlotRegressions([.. slots.SelectMany(slot => slot.Without[fold])])),
        ];
        return new CrossFit(
            new SlotRegressions([.. slots.SelectMany(slot => slot.Coefficients)]),
            [.. days.Select((_, day) => folds[FoldOf(day, days.Count)])],
            [.. days.Select((_, day) => slots.Select(slot => slot.LeftOut[day]).ToArray())]
        );
    }

    /// <summary>The mean of several meters' regressions, for a meter that has none of its own.</summary>
    public static SlotRegressions Mean(IReadOnlyList<SlotRegressions> all)
    {
        var mean = new float[all[0].Coefficients.Length];
        foreach (SlotRegressions each in all)
        {
            TensorPrimitives.MultiplyAdd(each.Coefficients, 1f / all.Count, mean, mean);
        }

        return new SlotRegressions(mean);
    }

    /// <summary>The compressed load for each slot.</summary>
    public float[] Forecast(ExpertDay day)
    {
        var row = new float[day.Width];
        var forecast = new float[day.Steps.Length];
        for (int slot = 0; slot < forecast.Length; slot++)
        {
            day.Encode(slot, row);
            forecast[slot] = day.WeekMean(slot) + Change(row, Coefficients.AsSpan(slot * day.Width, day.Width));
        }

        return forecast;
    }

    private static float Change(ReadOnlySpan<float> row, ReadOnlySpan<float> coefficients) =>
        Math.Clamp(TensorPrimitives.Dot(row, coefficients), -LargestChange, LargestChange);

    private static int FoldOf(int day, int days) => (days - 1 - day) / Math.Clamp(days / Folds, 1, DaysLeftOut) % Folds;

    private static (float[] Coefficients, float[][] Without, float[] LeftOut) FitSlot(
        IReadOnlyList<ExpertDay> days,
        int slot,
        Func<int, float> actual
    )
    {
        int width = days[0].Width;
        float[] memory = ArrayPool<float>.Shared.Rent(days.Count * width);
        Span<float> rows = memory.AsSpan(0, days.Count * width);
        rows.Clear();
        Span<float> Row(int day) => memory.AsSpan(day * width, width);
        float[] starts = [.. days.Select(day => day.WeekMean(slot))];
        float[] changes = [.. days.Zip(starts, (day, start) => actual(day.Steps[slot]) - start)];
        float[] recency =
        [
            .. changes.Select((change, day) => float.IsNaN(change) ? 0 : MathF.Pow(0.5f, (days.Count - day) / HalfLifeDays)),
        ];
        float[] targets = [.. changes.Select(change => float.IsNaN(change) ? 0 : change)];
        for (int day = 0; day < days.Count; day++)
        {
            days[day].Encode(slot, Row(day));
        }

        float[] weights = recency;
        double penalty = 1;
        for (int round = 0; round < Reweightings && recency.Any(weight => weight > 0); round++)
        {
            using var equations = NormalEquations.Of(rows, targets, weights);
            float[] fitted = equations.Solve(penalty);
            float[] errors = [.. targets.Select((target, day) => Math.Abs(target - Change(Row(day), fitted)))];
            float[] sorted = [.. errors.Where((_, day) => recency[day] > 0).Order()];
            float typical = sorted[sorted.Length / 2];
            float limit = Math.Max(Outlying * typical, 1e-4f);
            weights = [.. recency.Zip(errors, (weight, error) => weight * limit / Math.Max(error, limit))];

            // The noisier the load, the more the coefficients are held back. Few days flatter the fit, and so hide noise.
            penalty = SmallestPenalty + (PenaltyPerVariance * Math.Pow(typical * (1 + (0.5 * width / sorted.Length)), 2));
        }

        var folds = new NormalEquations[Folds];
        for (int fold = 0; fold < Folds; fold++)
        {
            folds[fold] = NormalEquations.Of(
                rows,
                targets,
                [.. weights.Select((weight, day) => FoldOf(day, days.Count) == fold ? weight : 0)]
            );
        }

        using var all = NormalEquations.Sum(folds);
        float[] SolveWithout(NormalEquations fold)
        {
            using NormalEquations rest = all.Without(fold);
            fold.Dispose();
            return rest.Solve(penalty);
        }

        float[][] without = [.. folds.Select(SolveWithout)];
        float[] leftOut = [.. starts.Select((start, day) => start + Change(Row(day), without[FoldOf(day, days.Count)]))];
        ArrayPool<float>.Shared.Return(memory);
        return (all.Solve(penalty), without, leftOut);
    }
}
