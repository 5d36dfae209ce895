using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.DeepNets;

/// <param name="Weights">At the epoch with the lowest loss on its held-out fold, or at the last if it has none.</param>
internal sealed record FoldResult(float[] Weights, int Epoch, EpochLoss[] Curve);

/// <summary>Training with Rprop, where each member may hold one fold of the examples out to find its best epoch.</summary>
/// <remarks>Ryu gives no number of folds, batch size or settings for Rprop, so those are choices made here.</remarks>
/// <param name="Folds">0 to hold nothing out.</param>
/// <param name="Patience">Epochs without a better held-out loss before a member stops; 0 never stops early.</param>
internal sealed record RpropTraining(Examples Examples, Loss Loss, int Folds, int Epochs, int Patience, int Batch)
{
    /// <summary>With folds, there is a member for each.</summary>
    public FoldResult[] Run(Graph graph, Member[] members, ModelOptions options, Work work) =>
        Ensembles.Train(graph, members, (double)Epochs * Examples.Count, options, work, (ensemble, together, part) =>
            Train(
                ensemble,
                [.. together.Select(member => new Learner(Array.IndexOf(members, member)))],
                graph.Output.Width,
                new Random(members[0].Seed),
                part
            )
        );

    // Neighbouring days are alike, so a fold takes them a week at a time, or fewer if there are few.
    private int FoldOf(int example) => Folds == 0 ? -1 : example / Math.Clamp(Examples.Count / Folds / 4, 1, 7) % Folds;

    private FoldResult[] Train(IEnsemble ensemble, Learner[] learners, int width, Random random, Work work)
    {
        int[] order = [.. Enumerable.Range(0, Examples.Count)];
        int size = (int)Math.Ceiling(order.Length / Math.Ceiling((double)order.Length / Batch));
        var batch = new Examples(Examples.Columns, learners.Length * size);
        var gradient = new float[batch.Count * width];
        for (int epoch = 1; epoch <= Epochs && !learners.All(learner => learner.HasStopped(Patience)); epoch++)
        {
            random.Shuffle(order);
            foreach (int[] chunk in order.Chunk(size))
            {
                // Every member sees every example. One from its own fold is scored, but gives no gradient.
                int count = learners.Length * chunk.Length;
                for (int i = 0; i < count; i++)
                {
                    Examples[chunk[i % chunk.Length]].CopyTo(batch[i]);
                }

                ReadOnlySpan<float> outputs = ensemble.Forward(batch with { Count = count }, drops: false);
                for (int i = 0; i < count; i++)
                {
                    Span<float> own = gradient.AsSpan(i * width, width);
                    bool heldOut = FoldOf(chunk[i % chunk.Length]) == learners[i / chunk.Length].Fold;
                    learners[i / chunk.Length].Add(Loss(outputs.Slice(i * width, width), batch[i], own), heldOut);
                    own[..(heldOut ? width : 0)].Clear();
                }

                ensemble.Backward(gradient.AsSpan(0, count * width));
                ensemble.StepRprop();
            }

            foreach ((int member, Learner learner) in learners.Index().Where(each => !each.Item.HasStopped(Patience)))
            {
                learner.EndEpoch(() => ensemble.Weights(member));
            }

            work.Report(learners[0].Curve);
            work.Report((double)epoch / Epochs);
        }

        return [.. learners.Select(learner => learner.Result)];
    }

    private sealed class Learner(int fold)
    {
        private readonly List<EpochLoss> _curve = [];
        private RunningMean _training;
        private RunningMean _heldOut;
        private (float[] Weights, int Epoch, double Loss) _best = ([], 0, double.PositiveInfinity);

        public int Fold => fold;

        public IReadOnlyList<EpochLoss> Curve => _curve;

        public FoldResult Result => new(_best.Weights, _best.Epoch, [.. _curve]);

        public bool HasStopped(int patience) => patience > 0 && _curve.Count - _best.Epoch >= patience;

        public void Add(float loss, bool heldOut) => (heldOut ? ref _heldOut : ref _training).Add(loss);

        public void EndEpoch(Func<float[]> weights)
        {
            _curve.Add(new EpochLoss((float)_training.Value, _heldOut.Count > 0 ? (float)_heldOut.Value : null));
            _best = _heldOut.Count == 0 || _heldOut.Value < _best.Loss ? (weights(), _curve.Count, _heldOut.Value) : _best;
            _training = default;
            _heldOut = default;
        }
    }
}
