using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Judges by their numbers whether columns that look like meters are totals, constants, or one meter's registers.</summary>
internal sealed class FalseMeters(SampledNumbers numbers, FileReport report)
{
    private const int FewestRows = 20;
    private const int MostAdded = 2000;
    private const int MostCompared = 30;
    private const int MostRegisters = 4;
    private const double RoundingShare = 0.005;
    private const double SameCourse = 0.98;

    /// <summary>Whether just one of them has energy at a time, as with tariffs, or import and export.</summary>
    public bool TakeTurns(Column[] columns)
    {
        if (columns.Length is < 2 or > MostRegisters || numbers.Rows.Count < FewestRows || !columns.All(numbers.Varies))
        {
            return false;
        }

        int alone = Enumerable
            .Range(0, numbers.Rows.Count)
            .Count(row => columns.Count(column => Math.Abs(numbers[column][row]) > 0) == 1);

        // Meters that join and leave take turns too, but are blank and not zero.
        return alone >= 0.8 * numbers.Rows.Count
            && columns.All(column => numbers[column].Count(value => value == 0) > numbers[column].Count(double.IsNaN));
    }

    /// <summary>The columns without those that are the sum of their neighbours.</summary>
    public Column[] WithoutTotals(Column[] columns)
    {
        if (columns.Length is < 3 or > MostAdded || numbers.Rows.Count < FewestRows)
        {
            return columns;
        }

        // Subtotals go first, so that the grand total is the sum of what is left.
        Dictionary<Column, double> sums = columns.ToDictionary(
            column => column,
            column => numbers[column].Where(double.IsFinite).Sum()
        );
        List<Column> kept = [.. columns];
        foreach (Column total in columns.Where(column => !column.IsMapped && sums[column] > 0).OrderBy(column => sums[column]))
        {
            Column[] Parts(int step)
            {
                List<Column> parts = [];
                double sum = 0;
                for (
                    int at = kept.IndexOf(total) + step;
                    at >= 0 && at < kept.Count && sum < sums[total] * (1 - RoundingShare);
                    at += step
                )
                {
                    parts.Add(kept[at]);
                    sum += sums[kept[at]];
                }

                return [.. parts];
            }

            if (IsSum(total, Parts(-1)) || IsSum(total, Parts(1)))
            {
                kept.Remove(total);
                total.Role = ColumnRole.Ignore;
                report.Warn($"Column '{total.Shown}' is the sum of those beside it, and was left out.", Setting.Columns);
            }
        }

        return [.. kept];
    }

    /// <summary>Asks about a few columns that never change among others that do, unless they are numbered as those are.</summary>
    public void AskOfConstants(Column[] columns)
    {
        if (columns.Length > MostCompared || numbers.Rows.Count < FewestRows)
        {
            return;
        }

        HashSet<string> families = [.. columns.Where(numbers.Varies).Select(ValueColumns.Family)];
        Column[] constant =
        [
            .. columns.Where(column => !column.IsMapped && IsConstant(column) && !families.Contains(ValueColumns.Family(column))),
        ];
        if (constant is not [] && families.Count > 0)
        {
            report.Ask(
                $"The columns are unclear: {ValueColumns.Names(constant)} may be a meter, but never changes, as a capacity, price or code does not. Mark each as import, or as one to ignore.",
                Setting.Columns
            );
        }
    }

    public bool IsConstant(Column column) =>
        !numbers.Varies(column) && numbers[column].Count(value => Math.Abs(value) > 0) >= Math.Max(numbers.Rows.Count - 1, 2);

    /// <summary>Whether one that is called a load follows another that is not, as two measures of the same load do.</summary>
    public bool Overlap(Column[] columns)
    {
        ILookup<bool, Column> saysLoad = columns.ToLookup(column => column.Label.Has(Terms.Consumption | Terms.Total));
        return columns.Length <= MostCompared
            && numbers.Rows.Count >= FewestRows
            && saysLoad[true].Any(load => saysLoad[false].Any(other => Correlation(numbers[load], numbers[other]) > SameCourse));
    }

    private static double Correlation(double[] a, double[] b)
    {
        (double A, double B)[] pairs = [.. a.Zip(b).Where(pair => double.IsFinite(pair.First + pair.Second))];
        double meanA = pairs.Sum(pair => pair.A) / pairs.Length;
        double meanB = pairs.Sum(pair => pair.B) / pairs.Length;
        return pairs.Sum(pair => (pair.A - meanA) * (pair.B - meanB))
            / Math.Sqrt(pairs.Sum(pair => Math.Pow(pair.A - meanA, 2)) * pairs.Sum(pair => Math.Pow(pair.B - meanB, 2)));
    }

    // Columns that are multiples of one another can add up by chance, so some part must have a course of its own.
    private bool IsSum(Column total, Column[] parts) =>
        parts.Length > 1
        && numbers[total]
            .Index()
            .All(row =>
                double.IsNaN(row.Item)
                || Math.Abs(parts.Select(part => numbers[part][row.Index]).Where(double.IsFinite).Sum() - row.Item)
                    <= (RoundingShare * Math.Abs(row.Item)) + 0.002
            )
        && parts.Count(numbers.Varies) > 1
        && parts.Any(part => Correlation(numbers[part], numbers[total]) < 0.9999);
}
