using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using NodaTime.TimeZones;

namespace LoadForecast.Formats.Tables;

/// <summary>IST is Irish, Israeli or Indian, and CST American or Chinese. The user's time zone says which.</summary>
internal sealed class ZoneAbbreviations(FileReport report)
{
    private readonly ZoneInterval[] _seasons = (report.Options.FileTimeZone ?? report.Options.TimeZone) is { } zone
        ? ZoneNames.Seasons(TimeZones.Named(zone))
        : [];

    public Stamp Settle(Stamp stamp, ReadOnlySpan<char> cell)
    {
        if (cell is not [.., ' ', 'I' or 'C', 'S', 'T'])
        {
            return stamp;
        }

        foreach (ZoneInterval season in _seasons)
        {
            if (cell.EndsWith(season.Name, StringComparison.Ordinal))
            {
                return stamp with { Offset = season.WallOffset.Seconds / 60 };
            }
        }

        if (cell[^3] == 'I')
        {
            report.Ask("The time zone is unclear: IST may be Irish, Israeli or Indian time.", Setting.FileTimeZone);
        }
        else
        {
            report.Assume("CST was read as North America's Central Standard Time, UTC-6.", Setting.FileTimeZone);
        }

        return stamp;
    }
}
