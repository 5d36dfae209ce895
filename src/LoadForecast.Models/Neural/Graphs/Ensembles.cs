using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Torch;

namespace LoadForecast.Models.Neural.Graphs;

/// <param name="Weights">Where it starts.</param>
/// <param name="Seed">For its order of examples and its dropout.</param>
internal sealed record Member(float[] Weights, int Seed)
{
    public static Member[] Start(Graph graph, int count, int seed) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new Member(
                    graph.InitialWeights(new Random(Seeds.For(seed, $"weights {i}"))),
                    Seeds.For(seed, $"order {i}")
                )),
        ];
}

internal static class Ensembles
{
    /// <summary>
    /// Trains the members and returns a result for each. TorchSharp takes them all at once, stacked into batched products.
    /// The kernel has no overhead to spread, so there each member takes a core.
    /// </summary>
    /// <param name="examplesSeen">About how many examples each member will go through.</param>
    public static T[] Train<T>(
        Graph graph,
        Member[] members,
        double examplesSeen,
        ModelOptions options,
        Work work,
        Func<IEnsemble, Member[], Work, T[]> train
    )
    {
        var size = new TrainingSize(
            graph.Nodes.OfType<DenseNode>().Max(dense => dense.Units),
            graph.Products * examplesSeen * members.Length
        );
        if (TrainingDevice.ForTorch(options, work, size) is { } device)
        {
            using var stacked = new TorchEnsemble(graph, members, device);
            return train(stacked, members, work);
        }

        return work.Map(members, (member, part) =>
        {
            using var single = new KernelGraph(graph, [.. member.Weights], member.Seed);
            return train(single, [member], part)[0];
        });
    }
}
