using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Boosting;

/// <summary>Boosted trees over inputs that are all numbers and never missing.</summary>
/// <param name="Roots">Where each tree starts in <paramref name="Branches"/>.</param>
internal sealed record Forest(int[] Roots, Forest.Branch[] Branches)
{
    // Walking several examples down a tree at once hides the wait for each one's next branch.
    private const int Abreast = 16;

    /// <summary>From LightGBM's text, which has a paragraph of name=values lines for each tree.</summary>
    public static Forest Parse(string text)
    {
        (List<int> roots, List<Branch> branches) = ([], []);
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
            (double[] columns, double[] limits, double[] lower, double[] higher) = (
                Numbers("split_feature"),
                Numbers("threshold"),
                Numbers("left_child"),
                Numbers("right_child")
            );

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
    public float[] Predict(Examples examples)
    {
        (float[] sums, float[] values, Branch[] branches) = (new float[examples.Count], examples.Values, Branches);
        Span<int> places = stackalloc int[Abreast];
        for (int first = 0; first < examples.Count; first += Abreast)
        {
            Span<int> at = places[..Math.Min(Abreast, examples.Count - first)];
            foreach (int root in Roots)
            {
                at.Fill(root);
                for (int moved = 1; moved != 0; )
                {
                    moved = 0;
                    for (int i = 0, row = first * examples.Columns; i < at.Length; i++, row += examples.Columns)
                    {
                        ref Branch branch = ref branches[at[i]];
                        int next =
                            branch.Lower
                            + ((branch.Higher - branch.Lower) * (values[row + branch.Column] > branch.Value ? 1 : 0));
                        (moved, at[i]) = (moved | (next ^ at[i]), next);
                    }
                }

                for (int i = 0; i < at.Length; i++)
                {
                    sums[first + i] += branches[at[i]].Value;
                }
            }
        }

        return sums;
    }

    // No float lies between a limit and the float below it, so every example still goes the same way.
    private static float RoundedDown(double limit) => (float)limit > limit ? float.BitDecrement((float)limit) : (float)limit;

    /// <param name="Value">The highest value of the column that leads to <paramref name="Lower"/>, or a leaf's output.</param>
    internal readonly record struct Branch(int Column, float Value, int Lower, int Higher);
}
