using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;

namespace LoadForecast.Models.Families.Boosting;

/// <summary>
/// A forest laid out for vectors. A walk down a tree waits at every branch. Here each input becomes the number of its column's limits
/// that lie below it, and every split of a tree, from the last to the root, picks the leaves of many examples at once.
/// </summary>
/// <typeparam name="T">Holds the number of a bin or of a leaf. The narrower it is, the more examples go abreast.</typeparam>
internal sealed class BinnedForest<T>
    where T : unmanaged, IBinaryInteger<T>
{
    // For each column its limits in order, padded with infinity.
    private readonly Vector512<float>[][] _limits;
    private readonly Tree[] _trees;
    private readonly int _mostLeaves;

    /// <param name="branches">Each tree's splits, every one before those it leads to, and then its leaves.</param>
    public BinnedForest(int[] roots, Forest.Branch[] branches)
    {
        ILookup<int, float> byColumn = branches
            .Where((branch, at) => branch.Lower != at)
            .ToLookup(branch => branch.Column, branch => branch.Value);
        float[][] limits =
        [
            .. Enumerable
                .Range(0, 1 + branches.Max(branch => branch.Column))
                .Select(column => byColumn[column].Distinct().Order().ToArray()),
        ];
        Range[] trees = [.. roots.Zip([.. roots.Skip(1), branches.Length], (root, end) => root..end)];
        _limits = [.. limits.Select(Padded)];
        _mostLeaves = trees.Max(tree => (tree.End.Value - tree.Start.Value + 1) / 2);
        _trees = [.. trees.Select(tree => TreeOf(branches[tree], tree.Start.Value, limits))];
    }

    private static int Abreast => Vector512<T>.Count;

    /// <summary>The sum of the trees for each example.</summary>
    public float[] Predict(Examples examples)
    {
        var sums = new float[examples.Count];
        using var scratch = new Scratch();
        Span<Vector512<T>> rows = MemoryMarshal.Cast<float, Vector512<T>>(
            scratch.Resize((_limits.Length + (2 * _mostLeaves)) * Vector512<float>.Count)
        );
        Span<Vector512<T>> bins = rows[.._limits.Length];
        Span<Vector512<T>> leaves = rows[_limits.Length..];
        for (int leaf = 0; leaf < _mostLeaves; leaf++)
        {
            leaves[leaf] = Vector512.Create(T.CreateChecked(leaf));
        }

        for (int first = 0; first < examples.Count; first += Abreast)
        {
            Span<float> some = sums.AsSpan(first, Math.Min(Abreast, examples.Count - first));
            for (int i = 0; i < some.Length; i++)
            {
                Bin(examples[first + i], MemoryMarshal.Cast<Vector512<T>, T>(bins)[i..]);
            }

            foreach (Tree tree in _trees)
            {
                Add(tree, bins, leaves, some);
            }
        }

        return sums;
    }

    private static Vector512<float>[] Padded(float[] limits) =>
        [
            .. limits
                .Chunk(Vector512<float>.Count)
                .Select(some =>
                    Vector512.Create<float>([.. some, .. Enumerable.Repeat(float.PositiveInfinity, Vector512<float>.Count)])
                ),
        ];

    private Tree TreeOf(Forest.Branch[] branches, int root, float[][] limits)
    {
        // The rows of the leaves come first, and then those of the splits in the order that they are worked out.
        int splits = branches.Length / 2;
        ushort RowOf(int branch) =>
            (ushort)(branch - root >= splits ? branch - root - splits : _mostLeaves + splits - 1 - (branch - root));
        return new Tree(
            [
                .. branches
                    .Take(splits)
                    .Reverse()
                    .Select(branch => new Split(
                        (ushort)branch.Column,
                        T.CreateChecked(Array.BinarySearch(limits[branch.Column], branch.Value)),
                        RowOf(branch.Lower),
                        RowOf(branch.Higher)
                    )),
            ],
            [.. branches.Skip(splits).Select(leaf => leaf.Value)]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bin(ReadOnlySpan<float> example, Span<T> bins)
    {
        for (int column = 0; column < _limits.Length; column++)
        {
            Vector512<float> value = Vector512.Create(example[column]);
            int below = 0;
            foreach (Vector512<float> limits in _limits[column])
            {
                below += BitOperations.PopCount(Vector512.GreaterThan(value, limits).ExtractMostSignificantBits());
            }

            bins[column * Abreast] = T.CreateTruncating(below);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Add(Tree tree, ReadOnlySpan<Vector512<T>> bins, Span<Vector512<T>> leaves, Span<float> sums)
    {
        (Split[] splits, float[] values) = tree;
        Span<Vector512<T>> picked = leaves.Slice(_mostLeaves, splits.Length);
        for (int i = 0; i < splits.Length; i++)
        {
            ref readonly Split split = ref splits[i];
            Vector512<T> isHigher = Vector512.GreaterThan(bins[split.Column], Vector512.Create(split.Bin));
            picked[i] = Vector512.ConditionalSelect(isHigher, leaves[split.Higher], leaves[split.Lower]);
        }

        ReadOnlySpan<T> reached = MemoryMarshal.Cast<Vector512<T>, T>(picked.IsEmpty ? leaves : picked[^1..])[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += values[int.CreateTruncating(reached[i])];
        }
    }

    /// <param name="Bin">The highest that leads to the row <paramref name="Lower"/>.</param>
    private readonly record struct Split(ushort Column, T Bin, ushort Lower, ushort Higher);

    private sealed record Tree(Split[] Splits, float[] Leaves);
}
