using NodaTime;
using NodaTime.Text;
using PublicHoliday;

namespace LoadForecast.Core.Time;

/// <summary>Where the PublicHoliday package has a day too few or too many.</summary>
internal static class HolidayCorrections
{
    // Days that were declared or moved for one year.
    private static readonly Dictionary<string, (string Added, string Removed)> OneOffs = new()
    {
        ["AU-ACT"] = ("2011-10-10 2020-04-27 2026-04-27", "2011-09-26"),
        ["AU-NSW"] = ("2010-04-26 2026-04-27 2027-04-26", ""),
        ["AU-QLD"] = ("2012-06-11 2013-10-07 2014-10-06 2015-10-05", "2013-05-06 2014-05-05 2015-05-04"),
        ["AU-VIC"] = ("2015-10-02 2016-09-30 2020-10-23", "2015-09-25 2016-09-23 2020-09-25"),
        ["AU-WA"] = ("2011-04-26 2011-10-28 2012-10-01 2024-09-23", "2011-09-26 2012-09-24 2024-09-30"),

        // The enthronement in 2019, and the Olympics, for which three holidays moved in 2020 and again in 2021.
        ["JP"] = (
            "2019-04-30 2019-05-01 2019-05-02 2019-10-22 2020-07-23 2020-07-24 2020-08-10 2021-07-22 2021-07-23 2021-08-08 2021-08-09",
            "2019-12-23 2020-07-20 2020-08-11 2020-10-12 2021-07-19 2021-08-11 2021-10-11"
        ),
    };

    private static readonly Dictionary<string, int> FirstEasterSunday = new()
    {
        ["AU-ACT"] = 2016,
        ["AU-NSW"] = 2011,
        ["AU-NT"] = 2024,
        ["AU-QLD"] = 2017,
        ["AU-SA"] = 2024,
        ["AU-VIC"] = 2016,
        ["AU-WA"] = 2022,
    };

    public static void Apply(string region, IEnumerable<int> years, HashSet<LocalDate> days)
    {
        foreach (int year in years)
        {
            days.ExceptWith(Surplus(region, year));
            days.UnionWith(Missing(region, year));
        }

        (string added, string removed) = OneOffs.GetValueOrDefault(region, ("", ""));
        days.ExceptWith(Dates(removed));
        days.UnionWith(Dates(added));
    }

    private static IEnumerable<LocalDate> Missing(string region, int year)
    {
        LocalDate easter = LocalDate.FromDateTime(AustraliaPublicHoliday.GoodFriday(year)).PlusDays(2);
        if ((region, year) is ("AU-ACT" or "AU-NSW" or "AU-NT" or "AU-QLD" or "AU-SA", _) or ("AU-VIC", >= 2003))
        {
            yield return easter.PlusDays(-1);
        }

        if (year >= FirstEasterSunday.GetValueOrDefault(region, int.MaxValue))
        {
            yield return easter;
        }

        switch (region, year)
        {
            // Reconciliation Day.
            case ("AU-ACT", >= 2018):
                yield return new LocalDate(year, 5, 27).With(DateAdjusters.NextOrSame(IsoDayOfWeek.Monday));
                break;

            case ("AU-QLD", >= 1984) when AnzacDay(year).DayOfWeek == IsoDayOfWeek.Sunday:
                yield return AnzacDay(year).PlusDays(1);
                break;

            // The day before the AFL Grand Final, which is usually on the last Saturday of September.
            case ("AU-VIC", >= 2015):
                yield return new LocalDate(year, 9, 30).With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Saturday)).PlusDays(-1);
                break;

            // A day between two holidays is one too. That happens when the equinox is two days after Respect for the Aged Day.
            case ("JP", >= 2003):
                var respect = LocalDate.FromYearMonthWeekAndDay(year, 9, 3, IsoDayOfWeek.Monday);
                if (LocalDate.FromDateTime(JapanPublicHoliday.AutumnalEquinoxDay(year)) == respect.PlusDays(2))
                {
                    yield return respect.PlusDays(1);
                }

                break;
        }
    }

    private static IEnumerable<LocalDate> Surplus(string region, int year)
    {
        if (region is "AU-ACT" or "AU-NT" or "AU-SA" && AnzacDay(year).DayOfWeek == IsoDayOfWeek.Saturday)
        {
            yield return AnzacDay(year).PlusDays(2);
        }

        // Reconciliation Day took its place.
        if (region == "AU-ACT" && year >= 2018 && AustraliaPublicHoliday.FamilyAndCommunityDay(year) is { } familyDay)
        {
            yield return LocalDate.FromDateTime(familyDay);
        }
    }

    private static LocalDate AnzacDay(int year) => new(year, 4, 25);

    private static IEnumerable<LocalDate> Dates(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(date => LocalDatePattern.Iso.Parse(date).Value);
}
