using System.Text;
using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using LoadForecast.Formats.Tracks;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Says what each value of a row is, from its heading, the row's labels and the titles. Each label is worked out once.</summary>
internal sealed partial class RowKinds
{
    private const int MostLabels = 100_000;

    private readonly Table _table;
    private readonly FileAccount _account;
    private readonly ValueColumn[] _headings;
    private readonly Column[] _labels;
    private readonly Dictionary<string, TrackKind?[]> _known = [];
    private readonly StringBuilder _key = new();
    private readonly char[] _buffer = new char[1024];
    private TrackKind?[]? _last;
    private TitleFacts _titles;
    private string _block = "";

    /// <param name="headings">One value column for each distinct heading.</param>
    public RowKinds(Table table, ValueColumn[] headings, TitleFacts titles, FileAccount account)
    {
        (_table, _headings, _titles, _account) = (table, headings, titles, account);
        _labels = [.. table.Columns.Where(column => column.Role is ColumnRole.Register or ColumnRole.Unit)];
    }

    /// <summary>Rows from now on belong to another block with titles of its own, which may be all that tells it from the others.</summary>
    public void StartBlock(int number, TitleFacts titles) => (_block, _titles, _last) = ($"block {number}", titles, null);

    /// <summary>A kind for each heading, or null for values of no use.</summary>
    public TrackKind?[] For(Rows row)
    {
        if (_labels.Length == 0 && _last is { } only)
        {
            return only;
        }

        _key.Clear().Append(_block);
        foreach (Column column in _labels)
        {
            _key.Append('\n').Append(row[column.Index]);
        }

        int length = Math.Min(_key.Length, _buffer.Length);
        _key.CopyTo(0, _buffer, length);
        if (!_known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(_buffer.AsSpan(0, length), out TrackKind?[]? kinds))
        {
            string[] cells = [.. _labels.Select(column => row[column.Index].ToString())];
            _known[new string(_buffer, 0, length)] = kinds =
                _known.Count < MostLabels
                    ? [.. _headings.Select(heading => Kind(heading, cells))]
                    : throw _table.Fault(
                        row,
                        _labels.FirstOrDefault()?.Index ?? 0,
                        $"there are over {MostLabels:N0} different labels. Say that this column is to be ignored."
                    );
        }

        return _last = kinds;
    }

    /// <summary>The words that a code in a cell stands for: the preset's, or those of the NEM's suffixes.</summary>
    public static string Decode(string cell, Preset? preset) =>
        preset?.Codes.GetValueOrDefault(cell)
        ?? (
            NemSuffix().IsMatch(cell)
                ? cell[0] switch
                {
                    'E' => "import register",
                    'B' => "export register",
                    _ => "reactive",
                }
                : cell
        );

    private TrackKind? Kind(ValueColumn column, string[] cells)
    {
        string[] registers = [.. cells.Where((cell, at) => cell != "" && _labels[at].Role == ColumnRole.Register)];
        string name =
            registers.Length > 0 ? string.Join(' ', registers)
            : _block != "" ? _block
            : _labels.Length == 0 ? "block 1"
            : "";
        (var heading, var row) = (
            new Label(column.Heading),
            new Label(string.Join(" , ", cells.Select(cell => Decode(cell, _table.Preset))))
        );
        ColumnRole? given = _account
            .Options.Registers.Where(pair => registers.Append(name).Contains(pair.Key, StringComparer.OrdinalIgnoreCase))
            .Select(pair => (ColumnRole?)pair.Value)
            .LastOrDefault();
        ColumnRole? ofColumn = column.Column.IsMapped ? column.Column.Role : heading.Channel;
        bool columnsDiffer =
            _headings.Length > 1
            && ofColumn is not null
            && _headings.Any(other => new Label(other.Heading).Channel is { } channel && channel != ofColumn);
        ColumnRole role = given
            ?? (
                ofColumn == ColumnRole.Ignore || (columnsDiffer && row.Channel != ColumnRole.Ignore)
                    ? ofColumn
                    : row.Channel ?? ofColumn
            )
            ?? (heading.Has(Terms.Consumption) && _block == "" && _titles.Channel != ColumnRole.Ignore ? null : _titles.Channel)
            ?? ColumnRole.Import;
        string label =
            registers.Length == 0 && _block == "" ? column.Heading
            : _headings.Length == 1 ? name
            : $"{name}: {column.Heading}";
        if (registers.Length > 0 || _block != "")
        {
            _account.Registers.TryAdd(_block == "" ? name : "block 1", _block == "" ? role : ColumnRole.Import);
            _account.Registers.TryAdd(name, role);
        }

        column.Column.Role ??= role;
        if (role is not (ColumnRole.Import or ColumnRole.Export or ColumnRole.Net))
        {
            _account.Assume(
                $"Left out: {InputException.Quote(label == "" ? string.Join(' ', cells) : label)}, as it is not active electrical energy.",
                Setting.Registers
            );
            return null;
        }

        ValueKind? values = _account.Options.Values ?? _table.Preset?.Values;
        EnergyUnit unit = UnitOf(column, heading, row, cells);
        return new TrackKind(label == "" ? "readings" : label, Enum.Parse<Channel>($"{role}"), unit)
        {
            Terms =
                given is null && !column.Column.IsMapped
                    ? heading.Terms | row.Terms
                    : (heading.Terms | row.Terms) & (Terms.Cumulative | Terms.Register),
            IsPart =
                given is not null
                || column.Column.IsMapped
                || heading.Has(Terms.Part)
                || row.Has(Terms.Part)
                || _labels
                    .Where((_, at) => cells[at] is [_, ..] code && code.All(char.IsAsciiDigit))
                    .Any(other => other.Label.Has(Terms.Register)),
            MappedBy = registers.Length > 0 || _block != "" || _headings.Length == 1 ? Setting.Registers : Setting.Columns,
            Values = unit is EnergyUnit.Kw or EnergyUnit.W or EnergyUnit.Mw ? ValueKind.Interval : values,
            Column = column.Column.Index,
        };
    }

    private EnergyUnit UnitOf(ValueColumn column, Label heading, Label row, string[] cells)
    {
        EnergyUnit? written = row.Unit
            ?? heading.Unit
            ?? column
                .Column.Values.Take(1)
                .Select(cell => new Label(NumberParser.UnitAfter(cell).ToString()).Unit)
                .FirstOrDefault();
        string? unknown = row.Unit is null
            ? cells.Where((cell, at) => cell != "" && _labels[at].Role == ColumnRole.Unit).FirstOrDefault()
            : null;
        EnergyUnit? own = unknown is not null ? null : written ?? _titles.Unit;
        if (_account.Options.Unit is { } given && row.Unit is null)
        {
            if (own is { } other && other != given)
            {
                _account.Warn(
                    $"The file says {TrackKind.Symbol(other)}, but was read as {TrackKind.Symbol(given)} as asked.",
                    Setting.Unit
                );
            }

            return given;
        }

        if (own is null)
        {
            _account.Ask(
                unknown is null
                    ? $"The unit is open: nothing says whether the values in column '{column.Column.Shown}' are kWh, Wh, kW or another."
                    : $"The unit is open: {InputException.Quote(unknown)} is not one that is known.",
                Setting.Unit
            );
        }
        else if (written is null)
        {
            _account.Assume($"The unit is {TrackKind.Symbol(own.Value)}, as the lines above the header say.", Setting.Unit);
        }

        if (own is EnergyUnit.Kw or EnergyUnit.W or EnergyUnit.Mw)
        {
            _account.Assume(
                $"Values in {TrackKind.Symbol(own.Value)} were taken for the mean power over each interval, and turned into kWh."
            );
        }

        return own ?? default;
    }

    [GeneratedRegex("^[EBQK][1-9]$")]
    private static partial Regex NemSuffix();
}
