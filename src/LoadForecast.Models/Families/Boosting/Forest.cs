using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Boosting;

/// <summary>Boosted trees over inputs that are all numbers and never missing.</summary>
/// <param name="Roots">Where each tree starts in <paramref name="Branches"/>.</param>
internal sealed record Forest(int[] Roots, Forest.Branch[] Branches)
{
    private readonly Func<Examples, float[]> _predict = FitsInBytes(Roots, Branches)
        ? new BinnedForest<byte>(Roots, Branches).Predict
        : new BinnedForest<ushort>(Roots, Branches).Predict;

    /// <summary>From LightGBM's text, which has a paragraph of name=values lines for each tree.</summary>
    public static Forest Parse(string text)
    {
        List<int> roots = [];
        List<Branch> branches = [];
        foreach (string tree in text[..text.IndexOf("end of trees", StringComparison.Ordinal)].Split("\nTree=").Skip(1))
        {
            Dictionary<string, string> lines = tree.Split('\n')
                .Select(line => line.Split('='))
                .Where(parts => parts.Length == 2)
                .ToDictionary(parts => parts[0], parts => parts[1]);
            double[] Numbers(string name) =>
                [
                    .. lines[name]
                        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
                ];
            double[] columns = Numbers("split_feature");
            double[] limits = Numbers("threshold");
            double[] lower = Numbers("left_child");
            double[] higher = Numbers("right_child");

            // A child below zero is the complement of a leaf's number. Here leaves follow their tree's splits, and lead to themselves.
            int root = branches.Count;
            int Place(double child) => root + (child < 0 ? columns.Length + ~(int)child : (int)child);
            roots.Add(root);
            branches.AddRange(
                columns.Select((column, i) => new Branch((int)column, RoundedDown(limits[i]), Place(lower[i]), Place(higher[i])))
            );
            branches.AddRange(
                Numbers("leaf_value").Select((value, leaf) => new Branch(0, (float)value, Place(~leaf), Place(~leaf)))
            );
        }

        return new Forest([.. roots], [.. branches]);
    }

    public static Forest Load(BinaryReader reader) => new(reader.ReadArray<int>(), reader.ReadArray<Branch>());

    public void Save(BinaryWriter writer)
    {
        writer.WriteArray(Roots);
        writer.WriteArray(Branches);
    }

    /// <summary>The sum of the trees for each example.</summary>
    public float[] Predict(Examples examples) => _predict(examples);

    // A tree has one leaf more than it has splits, and a column one bin more than it has limits.
    private static bool FitsInBytes(int[] roots, Branch[] branches) =>
        roots.Zip([.. roots.Skip(1), branches.Length], (root, end) => (end - root) / 2).All(splits => splits <= byte.MaxValue)
        && branches
            .Where((branch, at) => branch.Lower != at)
            .DistinctBy(split => (split.Column, split.Value))
            .CountBy(split => split.Column)
            .All(limits => limits.Value <= byte.MaxValue);

    // No float lies between a limit and the float below it, so every example still goes the same way.
    private static float RoundedDown(double limit) => (float)limit > limit ? float.BitDecrement((float)limit) : (float)limit;

    /// <param name="Value">The highest value of the column that leads to <paramref name="Lower"/>, or a leaf's output.</param>
    internal readonly record struct Branch(int Column, float Value, int Lower, int Higher);
}
