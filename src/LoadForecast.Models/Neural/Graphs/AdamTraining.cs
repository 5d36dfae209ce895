using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Torch;
using TorchSharp;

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

    // The examples of so many steps are chosen at once, since each choice has to be sent to the device.
    private const int StepsPlanned = 64;

    /// <param name="onDevice">The same loss in tensors, if it has been written so.</param>
    public TrainedMember[] Run(
        Graph graph,
        Member[] members,
        IExamples examples,
        Loss loss,
        ModelOptions options,
        Work work,
        Func<torch.Device, ITorchLoss>? onDevice = null
    ) => Ensembles.Train(graph, members, (double)Snapshots[^1] * Batch, options, work, (ensemble, together, part) =>
        {
            using IBatches batches = ensemble is TorchEnsemble stacked
                ? new TorchBatches(stacked, examples, loss, onDevice?.Invoke(stacked.Device), Batch)
                : new KernelBatches((KernelGraph)ensemble, graph.Output.Width, examples, loss, Batch);
            return Train(ensemble, batches, together, examples.Count, part);
        });

    private static IEnumerator<int> Shuffles(int count, int seed)
    {
        var random = new Random(seed);
        int[] order = [.. Enumerable.Range(0, count)];
        while (true)
        {
            random.Shuffle(order);
            foreach (int example in order)
            {
                yield return example;
            }
        }
    }

    private TrainedMember[] Train(IEnsemble ensemble, IBatches batches, Member[] members, int examples, Work work)
    {
        IEnumerator<int>[] orders = [.. members.Select(member => Shuffles(examples, member.Seed))];
        var chosen = new int[StepsPlanned * members.Length * Batch];
        (List<float[]> Snapshots, List<EpochLoss> Curve)[] results =
        [
            .. members.Select(_ => (new List<float[]>(), new List<EpochLoss>())),
        ];
        int steps = Snapshots[^1];
        int stepsPerPoint = Math.Max(1, steps / MostCurvePoints);
        for (int step = 1; step <= steps; step++)
        {
            if ((step - 1) % StepsPlanned == 0)
            {
                Choose(orders, chosen);
                batches.Plan(chosen);
            }

            // The gradient is the batch's sum, not its mean. Adam's steps are the same for both.
            batches.Learn((step - 1) % StepsPlanned);
            ensemble.StepAdam(RateAt((step - 0.5) / steps), Decay);
            double[] sums = step % stepsPerPoint == 0 ? batches.TakeLosses() : [];
            for (int member = 0; member < members.Length; member++)
            {
                if (Snapshots.Contains(step))
                {
                    results[member].Snapshots.Add(ensemble.Weights(member));
                }

                if (sums is not [])
                {
                    results[member].Curve.Add(new EpochLoss((float)(sums[member] / stepsPerPoint / Batch), null));
                    work.Report(results[0].Curve);
                    work.Report((double)step / steps);
                }
            }
        }

        return [.. results.Select(result => new TrainedMember([.. result.Snapshots], [.. result.Curve]))];
    }

    private void Choose(IEnumerator<int>[] orders, int[] chosen)
    {
        for (int batch = 0; batch < chosen.Length / Batch; batch++)
        {
            IEnumerator<int> order = orders[batch % orders.Length];
            foreach (ref int example in chosen.AsSpan(batch * Batch, Batch))
            {
                order.MoveNext();
                example = order.Current;
            }
        }
    }

    private float RateAt(double progress) =>
        Anneals ? Rate * (float)Math.Min(progress / WarmUpShare, (1 - progress) / (1 - WarmUpShare)) : Rate;
}
