using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>What the values under one heading are in rows with certain labels. The user's word goes before the row's, the heading's and the titles'.</summary>
/// <param name="headings">A column for each of the table's headings of values.</param>
internal sealed class ValueMeaning(
    ValueColumn column,
    ValueColumn[] headings,
    RowLabels row,
    TitleFacts titles,
    FileReport report
)
{
    private readonly Label _heading = new(column.Heading);
    private readonly ColumnRole? _mapped = row.MappedIn(report.Options);

    /// <summary>Null if they are not active electrical energy.</summary>
    public StreamKind? Kind(Preset? preset)
    {
        ColumnRole role = Role();
        string label =
            row.Name is null ? column.Heading
            : headings.Length == 1 ? row.Name
            : $"{row.Name}: {column.Heading}";
        if (row.Name is not null)
        {
            report.Registers.TryAdd(row.Name, role);
        }

        if (role is not (ColumnRole.Import or ColumnRole.Export or ColumnRole.Net))
        {
            report.Assume(
                $"Left out: {InputException.Quote(row.Name is null && row.Unit is not null ? row.Unit : label)}, as it is not active electrical energy.",
                Setting.Registers
            );
            return null;
        }

        // Once the channel has been named by hand, words such as "total" and "generation" must not overrule it.
        bool isMapped = _mapped is not null || column.Column.IsMapped;
        Terms terms = _heading.Terms | row.Said.Terms;
        EnergyUnit unit = Unit();
        return new StreamKind(label == "" ? "readings" : label, Enum.Parse<Channel>($"{role}"), unit)
        {
            Terms = isMapped ? terms & (Terms.Cumulative | Terms.Register) : terms,
            IsPart = isMapped || (terms & Terms.Part) != 0 || row.HasRegisterNumber,
            IsGuessed =
                !isMapped && role == ColumnRole.Import && (row.Name is null ? column.Column.Label : row.Said).HasUnknownWord,
            MayBeNet =
                !isMapped
                && role == ColumnRole.Import
                && (terms & Terms.Import) == 0
                && (terms & (Terms.Consumption | Terms.Value)) != 0,
            MappedBy = row.Name is not null || headings.Length == 1 ? Setting.Registers : Setting.Columns,
            Values = StreamKind.IsOfPower(unit) ? ValueKind.Interval : report.Options.Values ?? preset?.Values,
            Column = column.Column.Index,
        };
    }

    private ColumnRole Role()
    {
        ColumnRole? ofColumn = column.Column.IsMapped ? column.Column.Role : _heading.Channel;

        // Beside an import and an export column, a row's label can say only that it is gas or the like.
        bool columnsDecide =
            ofColumn is not null
            && headings.Any(other => other != column && new Label(other.Heading).Channel is { } channel && channel != ofColumn);
        ColumnRole? ofCells =
            ofColumn == ColumnRole.Ignore || (columnsDecide && row.Said.Channel != ColumnRole.Ignore)
                ? ofColumn
                : row.Said.Channel ?? ofColumn;

        // A title may speak of solar panels above a column of consumption.
        bool titlesCount = !_heading.Has(Terms.Consumption) || row.Name is not null || titles.Channel == ColumnRole.Ignore;
        return _mapped ?? ofCells ?? (titlesCount ? Titled() : null) ?? ColumnRole.Import;
    }

    private ColumnRole? Titled()
    {
        if (titles.Channel is ColumnRole.Export or ColumnRole.Net)
        {
            string channel = $"{titles.Channel}".ToLowerInvariant();
            report.Assume(
                $"Values were read as {channel} where a title or the name of a sheet or file says so.",
                Setting.Columns
            );
        }

        return titles.Channel;
    }

    private EnergyUnit Unit()
    {
        EnergyUnit? written = row.Said.Unit
            ?? _heading.Unit
            ?? new Label(NumberParser.UnitAfter(column.Column.Values.FirstOrDefault()).ToString()).Unit;
        string? unknown = UnknownUnit();
        EnergyUnit? own = unknown is null ? written ?? titles.Unit : null;
        if (report.Options.Unit is { } given && (row.Said.Unit is null || unknown is not null))
        {
            if (unknown is not null && report.Options.Factor is null)
            {
                report.Warn(
                    $"{InputException.Quote(unknown)} was read as plain {StreamKind.Symbol(given)}. If it means a multiple of that, give the factor.",
                    Setting.Factor
                );
            }

            if (own is { } other && other != given)
            {
                report.Warn(
                    $"The file says {StreamKind.Symbol(other)}, but was read as {StreamKind.Symbol(given)} as asked.",
                    Setting.Unit
                );
            }

            return given;
        }

        if (own is not { } unit)
        {
            report.Ask(
                unknown is null
                    ? $"The unit is unclear: nothing says whether the values in column '{column.Column.Shown}' are kWh, Wh, kW or another."
                    : $"The unit is unclear: {InputException.Quote(unknown)} is not plainly kWh, Wh, MWh, kW, W or MW. Name the unit, and a factor if the values are multiples of it.",
                Setting.Unit
            );
            return default;
        }

        if (written is null)
        {
            report.Assume($"The unit is {StreamKind.Symbol(unit)}, as the lines above the header say.", Setting.Unit);
        }

        if (StreamKind.IsOfPower(unit))
        {
            report.Assume(
                $"Values in {StreamKind.Symbol(unit)} were taken for the mean power over each interval, and turned into kWh."
            );
        }

        return unit;
    }

    private string? UnknownUnit()
    {
        if (row.Unit is not null)
        {
            return row.Said is { Unit: not null, HasFactor: false } ? null : row.Unit;
        }

        return column.Column.Label.HasFactor ? column.Column.Label.Text : null;
    }
}
