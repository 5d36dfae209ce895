using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Finds the columns that only count up what another has for each interval, whatever they are called.</summary>
internal sealed class RegisterColumns(SampledNumbers numbers, TimeColumns times)
{
    public const int MostColumns = 100;

    private const int FewestRises = 4;
    private const double Tolerance = 0.05;

    private static readonly double[] IntervalsPerHour = [1, 2, 4, 6, 12, 60];
    private static readonly double[] Prefixes = [0.001, 1, 1000];

    /// <summary>The side of their intervals at which the stamps are, if a register has shown it.</summary>
    public StampSide? Stamps { get; private set; }

    /// <summary>Whether it goes one way, but for a reset.</summary>
    public bool Rises(Column column)
    {
        double[] reads = [.. numbers[column].Where(double.IsFinite)];
        int up = 0;
        int down = 0;
        for (int i = 1; i < reads.Length; i++)
        {
            up = up + (reads[i] > reads[i - 1] ? 1 : 0);
            down = down + (reads[i] < reads[i - 1] ? 1 : 0);
        }

        return Math.Max(up, down) >= FewestRises && Math.Min(up, down) <= Math.Min(Math.Max(up, down) / 10, 1);
    }

    /// <summary>The columns without those registers.</summary>
    public Column[] Drop(Column[] columns, FileReport report)
    {
        if (columns.Length is < 2 or > MostColumns || report.Options.Values == ValueKind.Cumulative)
        {
            return columns;
        }

        ILookup<bool, Column> rising = columns.ToLookup(Rises);
        foreach (Column register in columns.Where(column => !column.IsMapped))
        {
            bool rises = rising[true].Contains(register);
            if (
                rising[false]
                    .FirstOrDefault(energy =>
                        (rises && numbers.Varies(energy) && Counts(register, energy)) || IsNamedRegisterOf(register, energy)
                    ) is
                { } counted
            )
            {
                register.Role = ColumnRole.Ignore;
                report.Assume(
                    $"Left out: column '{register.Shown}', as it is the register that counts up '{counted.Shown}'.",
                    Setting.Columns
                );
            }
        }

        return [.. columns.Where(column => column.Role != ColumnRole.Ignore)];
    }

    // One that is read once a day shows too little, but "Depot index" beside "Depot" says it.
    private static bool IsNamedRegisterOf(Column register, Column energy) =>
        register.Label.Has(Terms.Cumulative)
        && !energy.Label.Has(Terms.Cumulative)
        && energy.Values.Length > 0
        && (register.Label.Channel ?? ColumnRole.Import) == (energy.Label.Channel ?? ColumnRole.Import)
        && register.Label.Rest != ""
        && register.Label.Rest == energy.Label.Rest;

    // How far the energies are from the rises, as a share of those. Their scale may be another, as that of Wh or kW is.
    private static double Mismatch(double[] rises, IEnumerable<double> energies)
    {
        (double Rise, double Energy)[] pairs = [.. rises.Zip(energies).Where(pair => pair.First >= 0 && pair.Second >= 0)];
        double risen = pairs.Sum(pair => pair.Rise);
        double used = pairs.Sum(pair => pair.Energy);
        return pairs.Length < FewestRises || risen == 0 || !IsUnitRatio(used / risen)
            ? 1
            : pairs.Sum(pair => Math.Abs((pair.Rise / risen) - (pair.Energy / used)));
    }

    private static bool IsUnitRatio(double ratio) =>
        IntervalsPerHour.Any(perHour => Prefixes.Any(prefix => Math.Abs((ratio / perHour / prefix) - 1) < 0.25));

    private bool Counts(Column register, Column energy)
    {
        (double[] reads, double[] energies) = IsNewestFirst()
            ? ([.. Enumerable.Reverse(numbers[register])], [.. Enumerable.Reverse(numbers[energy])])
            : (numbers[register], numbers[energy]);
        double[] rises = [.. reads.Zip(reads.Skip(1), (from, to) => to - from)];
        double asStarts = Mismatch(rises, energies);
        double asEnds = Mismatch(rises, energies.Skip(1));
        if (Math.Min(asStarts, asEnds) > Tolerance)
        {
            return KeepsPace(reads, energies);
        }

        Stamps ??=
            asEnds * 2 < asStarts ? StampSide.End
            : asStarts * 2 < asEnds ? StampSide.Start
            : null;
        return true;
    }

    // A register of whole kWh, or one that is seldom read, matches no single interval, but never strays from their running sum.
    private static bool KeepsPace(double[] reads, double[] energies)
    {
        int first = Array.FindIndex(reads, double.IsFinite);
        double sum = 0;
        double slack = 1 + energies.Where(double.IsFinite).DefaultIfEmpty().Max();
        return reads
                .Zip(energies)
                .Skip(first + 1)
                .All(row => double.IsFinite(sum += row.Second) && !(Math.Abs(row.First - reads[first] - sum) > slack))
            && sum > 5 * slack;
    }

    private bool IsNewestFirst()
    {
        (int?, int?) TimeOf(int row) =>
            times
                .Columns.Select(column => column.Cells[row])
                .Select(cell =>
                    StampParser.TryParse(cell, times.Order, out Stamp stamp)
                    || StampParser.TryParseRange(cell, times.Order, out stamp, out _)
                    || NumericStamps.TryParse(cell, out stamp)
                        ? stamp
                        : default
                )
                .Aggregate((first, next) => first.With(next))
                is var (day, second, _)
                ? (day, second)
                : default;

        (int?, int?)[] order = [.. numbers.Rows.Select(TimeOf)];
        return order.Zip(order.Skip(1), (first, next) => Math.Sign(next.CompareTo(first))).Sum() < 0;
    }
}
