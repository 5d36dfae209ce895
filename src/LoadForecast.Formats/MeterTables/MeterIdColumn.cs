using System.Text.RegularExpressions;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Finds the column of meter ids. A wrong one would merge or split customers, so a weak heading needs evidence in the cells.</summary>
internal sealed partial class MeterIdColumn(Table table, FileReport report)
{
    private const Terms NotAnId =
        Terms.AnyEnergy | Terms.Direction | Terms.Status | Terms.Unit | Terms.Other | Terms.Register | Terms.Remark;

    private const int MostJudged = 40;
    private const int RowsOfAMeter = 24;

    private readonly Column[] _times =
    [
        .. table.Columns.Where(column => column.Role is >= ColumnRole.Time and <= ColumnRole.Minute),
    ];

    private string[] When =>
        field ??= [.. table.Sample.Select((_, row) => string.Join(' ', _times.Select(time => time.Cells[row])))];

    /// <summary>The supply point outlasts a meter, and a customer may have several.</summary>
    public static (int, bool, bool) Rank(Label label) =>
        (
            Array.FindIndex([Terms.SupplyPoint, Terms.Meter, Terms.Customer, Terms.Id], label.Has),
            label.Rest != "",
            label.Words.Intersect(["name", "serial"]).Any()
        );

    public void Assign(Column[] free)
    {
        Column[] named = [.. free.Where(IsNamed).OrderBy(column => Rank(column.Label))];
        if (
            !table.Columns.Any(column => column.Role == ColumnRole.Meter)
            && Choose(named, [.. free.Except(named).Take(MostJudged).Where(MayBeIds)]) is { } meter
        )
        {
            meter.Role = ColumnRole.Meter;
            if (named is not [var only] || only != meter)
            {
                report.Assume($"Column '{meter.Shown}' was taken for the meter's id.", Setting.Columns);
            }
        }

        Array.ForEach(named, column => column.Role ??= ColumnRole.Ignore);
    }

    private static bool IsWeak(Label label) =>
        !label.Has(Terms.AnyMeter & ~Terms.Id) && (!label.IsOnly(Terms.Id) || label.Words.Contains("code"));

    // An id that a spreadsheet has rounded must be found, to be refused.
    private static bool IsIdLike(Column column) =>
        column.IsWhole || column.Mostly(cell => cell.StartsWith('\'') || cell.Contains("E+", StringComparison.OrdinalIgnoreCase));

    private static bool HoldsSupplyPoints(Column column) => column.Values.All(Heading.IsSupplyPoint);

    private Column? Choose(Column[] named, Column[] unnamed)
    {
        Column? said = named.FirstOrDefault(column =>
            !IsWeak(column.Label)
            && (column.Label.Has(Terms.AnyMeter & ~Terms.Id) || column.Values.Length == 1 || TellsApart(column))
        );
        if (said?.Label.Has(Terms.SupplyPoint | Terms.Meter) == true)
        {
            return said;
        }

        // A customer may have several metering points, so what tells those apart goes before the customer.
        Column[] others = [.. named.Concat(unnamed).Where(column => column != said && !column.Cells.Contains(""))];
        return Array.Find(others, HoldsSupplyPoints)
            ?? Array.Find(others, column =>
                TellsApart(column, said) && (said is null || column.Values.All(cell => cell.Any(char.IsAsciiDigit)))
            )
            ?? (
                said is not null && said.Values.Length == 1 && IsInHeadings()
                    ? null
                    : said ?? AmongConstants([.. others.Where(column => column.Values.Length == 1)])
            );
    }

    private bool IsInHeadings() => table.Header.Take(MostJudged).Any(heading => Heading.SupplyPointIn(heading) is not null);

    // The first rows of a file that is sorted by meter have one id, as they have one code or flag.
    private Column? AmongConstants(Column[] constant)
    {
        bool isNamedElsewhere = IsInHeadings() || new TitleFacts(table.Titles) is { Meter: not null, NamesCustomer: false };
        Column[] likely = isNamedElsewhere ? [] : [.. constant.Where(column => LooksLikeId(column, column.Values[0]))];
        if (likely.Length == 1)
        {
            return likely[0];
        }

        Column? changing = WithLaterMeters(constant);
        if (
            changing is null
            && likely.Where(column => column.Values[0].Any(char.IsAsciiDigit)).ToArray() is [_, _, ..] rivals
            && report.Options.MeterId is null
        )
        {
            report.Ask(
                $"The columns are unclear: any of {ValueColumns.Names(rivals)} could hold the meter's id. Mark the one that does.",
                Setting.Columns
            );
        }

        return changing ?? likely.OrderBy(column => !column.Values[0].Any(char.IsAsciiDigit)).FirstOrDefault();
    }

    private bool LooksLikeId(Column column, string cell) =>
        !table.HasHeader
        || column.Label.Words.Contains("id")
        || column.Label.Words is ["load", _]
        || (!Code().IsMatch(cell) && (IsBeforeTheTime(column) || cell.Count(char.IsAsciiDigit) >= 4));

    // Another meter's rows go over the same times again, or at least have an id as the first has.
    private Column? WithLaterMeters(Column[] constant)
    {
        HashSet<string> times = [];
        var key = new RowKey(_times);
        var hits = new int[constant.Length];
        var seen = times.GetAlternateLookup<ReadOnlySpan<char>>();
        using Rows row = table.Open();
        while (constant.Length > 0 && row.Next())
        {
            bool isAgain = !seen.Add(key.Of(row));
            for (int i = 0; i < constant.Length; i++)
            {
                ReadOnlySpan<char> cell = row[constant[i].Index];
                bool isAnother =
                    !cell.IsEmpty
                    && !cell.SequenceEqual(constant[i].Values[0])
                    && (isAgain || (cell.Length > 3 && !Code().IsMatch(cell) && cell.ContainsAnyInRange('0', '9')));
                if ((hits[i] = isAnother ? hits[i] + 1 : 0) == RowsOfAMeter)
                {
                    return constant[i];
                }
            }
        }

        return null;
    }

    private bool IsNamed(Column column) =>
        column.Label.Has(Terms.AnyMeter)
        && !column.Label.Has(NotAnId)
        && column.Label.Unit is null
        && (
            !column.IsNumeric
            || (column.Label.Rest == "" && column.Label.Has(Terms.SupplyPoint | Terms.Id))
            || (IsIdLike(column) && (column.Label.Rest == "" || column.Label.Has(Terms.Id)))
        )
        && (
            column.Label.Has(Terms.AnyMeter & ~Terms.Id)
            || (!column.Label.Has(Terms.Part | Terms.Temperature) && (column.Values.Length == 1 || TellsApart(column)))
        );

    private bool MayBeIds(Column column) =>
        (
            !column.Label.Has(NotAnId | Terms.Day | Terms.Month | Terms.Part | Terms.Temperature)
            || column.Label.Words is ["load", "area" or "zone"]
        )
        && column.Label.Unit is null
        && (!column.IsNumeric || HoldsSupplyPoints(column) || (IsIdLike(column) && IsBeforeTheTime(column)));

    private bool IsBeforeTheTime(Column column) =>
        _times.All(time => time.Index > column.Index)
        || (
            !table.HasHeader
            && column.Values[0].Length > 2
            && table.Columns.Length <= 4
            && column.Index < table.Columns.Length - 1
        );

    // Whether it is why a time comes more than once, beyond what another column explains.
    private bool TellsApart(Column column, Column? beyond = null)
    {
        (string, string?)[] keys = [.. When.Select((time, row) => (time, beyond?.Cells[row]))];
        return (keys.Zip(column.Cells).Distinct().Count() - keys.Distinct().Count()) * 10 > keys.Length;
    }

    // A flag, an abbreviation, a length of time, or one of the energy market's product codes.
    [GeneratedRegex(@"^(\p{L}{1,3}|[0-9]|(?i:true|false)|PT?[0-9]+[DHMS]|[0-9]+ ?(?i:min|m|h)|87168670[0-9]{5})$")]
    private static partial Regex Code();
}
