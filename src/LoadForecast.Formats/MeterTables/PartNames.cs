using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>What the names of a workbook's sheets, or of a zip's files, say of what each holds.</summary>
internal static class PartNames
{
    /// <summary>"Export" is a channel only beside "Import" or the like. Alone, it says how the file came to be.</summary>
    public static ColumnRole? Channel(Sheet sheet)
    {
        var own = new Label(sheet.Title);
        if (!own.IsAnotherCommodity && own.Channel is not ColumnRole.Export)
        {
            return null;
        }

        IEnumerable<Label> others = sheet.Siblings.Select(name => new Label(name)).Where(other => !other.IsAnotherCommodity);
        if (own.IsAnotherCommodity)
        {
            return others.Any(other => other.Has(Terms.AnyEnergy)) ? ColumnRole.Ignore : null;
        }

        return others.Any(other => other.Has(Terms.Import | Terms.Consumption) && other.Channel is not ColumnRole.Export)
            ? ColumnRole.Export
            : null;
    }
}
