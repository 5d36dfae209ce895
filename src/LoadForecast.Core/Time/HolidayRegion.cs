using NodaTime;
using PublicHoliday;
using Australia = PublicHoliday.AustraliaPublicHoliday.States;
using Britain = PublicHoliday.UKBankHoliday.UkCountries;
using France = PublicHoliday.FrancePublicHoliday.Regions;
using Germany = PublicHoliday.GermanPublicHoliday.States;
using NewZealand = PublicHoliday.NewZealandPublicHoliday.ProvincialDistricts;
using Portugal = PublicHoliday.PortugalPublicHoliday.Regions;
using Switzerland = PublicHoliday.SwitzerlandPublicHoliday.Cantons;

namespace LoadForecast.Core.Time;

/// <summary>A country or subdivision whose public holidays are known, by its ISO 3166 code.</summary>
public sealed class HolidayRegion
{
    public const int LongestCode = 6;

    // Every year in which a reading or an origin may lie, so no caller has to know how far it will forecast.
    private const int FirstYear = 1970,
        LastYear = 2100;

    // Turkey's feasts come from the framework's Islamic calendar, which ends in 2077.
    private const int LastTurkishYear = 2076;

    private static readonly HolidayRegion[] All =
    [
        .. Each(
            "",
            "AT AU BE BR CA CH CZ DE DK EE ES FI FR GB GR HR HU IE IT JP KZ LT LU LV ME MX NL NO NZ PL PT RO RS SE SI SK TR US ZA",
            code => PublicHolidayFactory.GetPublicHolidayForCountry(Enum.Parse<PublicHolidayCountryCode>(code, ignoreCase: true))
        ),
        .. Each("AU-", "ACT NSW NT QLD SA TAS VIC WA", code => new AustraliaPublicHoliday
        {
            State = Enum.Parse<Australia>(code),
        }),
        .. Each("CA-", "AB BC MB NB NL NS NT NU ON PE QC SK YT", code => new CanadaPublicHoliday(code)),
        .. Each(
            "CH-",
            "AG AI AR BE BL BS FR GE GL GR JU LU NE NW OW SG SH SO SZ TG TI UR VD VS ZG ZH",
            code => new SwitzerlandPublicHoliday { Canton = Enum.Parse<Switzerland>(code) }
        ),
        .. Each("DE-", "BB BE BW BY HB HE HH MV NI NW RP SH SL SN ST TH", code => new GermanPublicHoliday
        {
            State = Enum.Parse<Germany>(code),
        }),
        .. Of("FR-57 FR-67 FR-68 FR-6AE", France.AlsaceMoselle),
        .. Of("FR-971 GP", France.Guadeloupe),
        .. Of("FR-972 MQ", France.Martinique),
        .. Of("FR-973 GF", France.Guyane),
        .. Of("FR-974 RE", France.Reunion),
        .. Of("FR-976 YT", France.Mayotte),
        .. Of("FR-BL BL", France.SaintBarthelemy),
        .. Of("FR-MF MF", France.SaintMartin),
        .. Of("FR-NC NC", France.NouvelleCaledonie),
        .. Of("FR-PF PF", France.PolynesieFrancaise),
        .. Of("FR-WF WF", France.WallisEtFutuna),
        .. Of("GB-ENG", Britain.England),
        .. Of("GB-NIR", Britain.NorthernIreland),
        .. Of("GB-SCT", Britain.Scotland),
        .. Of("GB-WLS", Britain.Wales),
        // Anniversary days go by the old provinces. A region takes the one that most of it lay in.
        .. Of("NZ-AUK NZ-BOP NZ-GIS NZ-WKO", NewZealand.AUCKLAND),
        .. Of("NZ-CAN", NewZealand.CANTERBURY),
        .. Of("NZ-CIT", NewZealand.CHATHAM_ISLANDS),
        .. Of("NZ-HKB", NewZealand.HAWKES_BAY),
        .. Of("NZ-MBH", NewZealand.MARLBOROUGH),
        .. Of("NZ-NSN NZ-TAS", NewZealand.NELSON),
        .. Of("NZ-NTL", NewZealand.NORTHLAND),
        .. Of("NZ-OTA", NewZealand.OTAGO),
        .. Of("NZ-STL", NewZealand.SOUTHLAND),
        .. Of("NZ-TKI", NewZealand.TARANAKI),
        .. Of("NZ-WGN NZ-MWT", NewZealand.WELLINGTON),
        .. Of("NZ-WTC", NewZealand.WESTLAND),
        .. Of("PT-20", Portugal.Acores),
        .. Of("PT-30", Portugal.Madeira),
    ];

    private readonly Lazy<IReadOnlySet<LocalDate>> _days;

    private HolidayRegion(string code, Func<IPublicHolidays> rules)
    {
        Code = code;
        _days = new(() => DaysOf(code, rules()));
    }

    public static IReadOnlyList<string> Codes { get; } = [.. All.Select(region => region.Code).Order(StringComparer.Ordinal)];

    public string Code { get; }

    /// <summary>Each holiday's own date, and the day off in its place. Christmas on a Saturday is no ordinary Saturday.</summary>
    public IReadOnlySet<LocalDate> Days => _days.Value;

    public static HolidayRegion Named(string code)
    {
        string wanted = code.Trim().ToUpperInvariant();
        if (Array.Find(All, region => region.Code == wanted) is { } known)
        {
            return known;
        }

        string country = wanted.Split('-', '_', ' ')[0];
        string remedy = Codes.Where(other => other.Split('-')[0] == country).ToArray() switch
        {
            [] =>
                $"Use a code such as GB-ENG, AU-NSW or US. The countries are {string.Join(", ", Codes.Where(other => other.Length == 2))}. For any other, supply the dates.",
            [var whole] => $"Only the national holidays of {whole} are known. Use {whole}, and add the local dates.",
            var codes => $"Choose from {string.Join(", ", codes)}.",
        };
        throw new InputException($"Unknown holiday region {InputException.Quote(code)}. {remedy}");
    }

    private static HashSet<LocalDate> DaysOf(string code, IPublicHolidays rules)
    {
        int[] years = [.. Enumerable.Sequence(FirstYear, code == "TR" ? LastTurkishYear : LastYear, 1)];
        HashSet<DateTime> days = [];
        foreach (int year in years)
        {
            // The detailed list can hold other subdivisions' holidays too, so the plain one decides which count.
            IList<DateTime> observed = rules.PublicHolidays(year);
            days.UnionWith(observed);
            days.UnionWith(
                rules
                    .PublicHolidaysInformation(year)
                    .Where(holiday => observed.Contains(holiday.ObservedDate))
                    .Select(holiday => holiday.HolidayDate)
            );
        }

        HashSet<LocalDate> dates = [.. days.Select(day => LocalDate.FromDateTime(day))];
        HolidayCorrections.Apply(code, years, dates);
        return dates;
    }

    private static IEnumerable<HolidayRegion> Each(string prefix, string codes, Func<string, IPublicHolidays> rules) =>
        codes.Split(' ').Select(code => new HolidayRegion(prefix + code, () => rules(code)));

    private static IEnumerable<HolidayRegion> Of(string codes, France region) =>
        Each("", codes, _ => new FrancePublicHoliday { Region = region });

    private static IEnumerable<HolidayRegion> Of(string codes, Britain country) =>
        Each("", codes, _ => new UKBankHoliday(country));

    private static IEnumerable<HolidayRegion> Of(string codes, NewZealand district) =>
        Each("", codes, _ => new NewZealandPublicHoliday { ProvincialDistrict = district });

    private static IEnumerable<HolidayRegion> Of(string codes, Portugal region) =>
        Each("", codes, _ => new PortugalPublicHoliday { Region = region });
}
