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
    public static T[] Train<T>(
        Graph graph,
        Member[] members,
        ModelOptions options,
        Work work,
        Func<IEnsemble, Member[], Work, T[]> train
    )
    {
        if (NetworkOptions.UsesTorch(options))
        {
            using var stacked = new TorchEnsemble(graph, members, TorchRuntime.Device);
            return train(stacked, members, work);
        }

        return work.Map(members, (member, part) =>
        {
            using var single = new KernelGraph(graph, [.. member.Weights], member.Seed);
            return train(single, [member], part)[0];
        });
    }
}
