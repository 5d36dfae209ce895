using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>Gives one example's loss, and fills in its gradient by the outputs.</summary>
internal delegate float Loss(ReadOnlySpan<float> outputs, ReadOnlySpan<float> example, Span<float> gradient);

/// <param name="Snapshots">The weights at each snapshot, in order.</param>
internal sealed record TrainedMember(float[][] Snapshots, EpochLoss[] Curve);

/// <summary>Mini-batch training with Adam, for a number of steps that is fixed beforehand.</summary>
/// <param name="Anneals">Whether the rate warms up and then falls to zero, rather than staying as it is.</param>
/// <param name="Decay">Decoupled weight decay, per unit of the rate.</param>
/// <param name="Snapshots">The steps after which the weights are kept. Training ends at the last.</param>
internal sealed record AdamTraining(int Batch, float Rate, bool Anneals, float Decay, IReadOnlyList<int> Snapshots)
{
    private const double WarmUpShare = 0.05;
    private const int MostCurvePoints = 100;

    public TrainedMember[] Run(Graph graph, Member[] members, Examples examples, Loss loss, ModelOptions options, Work work) =>
        Ensembles.Train(graph, members, options, work, (ensemble, together, part) =>
            Train(ensemble, together, graph.Output.Width, examples, loss, part)
        );

    private static IEnumerator<int> Shuffles(int count, int seed)
    {
        (var random, int[] order) = (new Random(seed), [.. Enumerable.Range(0, count)]);
        while (true)
        {
            random.Shuffle(order);
            foreach (int example in order)
            {
                yield return example;
            }
        }
    }

    private TrainedMember[] Train(IEnsemble ensemble, Member[] members, int width, Examples examples, Loss loss, Work work)
    {
        IEnumerator<int>[] orders = [.. members.Select(member => Shuffles(examples.Count, member.Seed))];
        var batch = new Examples(examples.Columns, members.Length * Batch);
        var gradient = new float[batch.Count * width];
        var sums = new double[members.Length];
        (List<float[]> Snapshots, List<EpochLoss> Curve)[] results =
        [
            .. members.Select(_ => (new List<float[]>(), new List<EpochLoss>())),
        ];
        int steps = Snapshots[^1],
            stepsPerPoint = Math.Max(1, steps / MostCurvePoints);
        for (int step = 1; step <= steps; step++)
        {
            for (int i = 0; i < batch.Count; i++)
            {
                orders[i / Batch].MoveNext();
                examples[orders[i / Batch].Current].CopyTo(batch[i]);
            }

            ReadOnlySpan<float> outputs = ensemble.Forward(batch, drops: true);
            for (int i = 0; i < batch.Count; i++)
            {
                sums[i / Batch] += loss(outputs.Slice(i * width, width), batch[i], gradient.AsSpan(i * width, width));
            }

            // The gradient is the batch's sum, not its mean. Adam's steps are the same for both.
            ensemble.Backward(gradient);
            ensemble.StepAdam(RateAt((step - 0.5) / steps), Decay);
            for (int member = 0; member < members.Length; member++)
            {
                if (Snapshots.Contains(step))
                {
                    results[member].Snapshots.Add(ensemble.Weights(member));
                }

                if (step % stepsPerPoint == 0)
                {
                    results[member].Curve.Add(new EpochLoss((float)(sums[member] / stepsPerPoint / Batch), null));
                    sums[member] = 0;
                    work.Report(results[0].Curve);
                    work.Report((double)step / steps);
                }
            }
        }

        return [.. results.Select(result => new TrainedMember([.. result.Snapshots], [.. result.Curve]))];
    }

    private float RateAt(double progress) =>
        Anneals ? Rate * (float)Math.Min(progress / WarmUpShare, (1 - progress) / (1 - WarmUpShare)) : Rate;
}
