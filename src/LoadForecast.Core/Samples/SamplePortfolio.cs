using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Samples;

/// <summary>Made-up meters with made-up weather, for the demo and for tests. The same arguments always give the same readings.</summary>
public sealed record SamplePortfolio(int Homes, int Businesses, LocalDate LastDay, int Days)
{
    public string TimeZone { get; init; } = "Europe/London";

    public int IntervalMinutes { get; init; } = 30;

    /// <summary>Whether the seasons are those of a warm place in the southern hemisphere, rather than a cool one in the northern.</summary>
    public bool IsSouthern { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Places with weather of their own, and how much warmer each is. Meters take them in turn, as the attribute <c>location</c>.</summary>
    public IReadOnlyList<(string Name, double WarmerC)> Locations { get; init; } = [];

    /// <summary>How far the weather runs past the readings, for a forecast to use.</summary>
    public int WeatherDaysAhead { get; init; } = 2;

    public Dataset Generate()
    {
        var grid = new TimeGrid(IntervalMinutes);
        DateTimeZone zone = TimeZones.Named(TimeZone);
        int first = grid.FirstStepOf(LastDay.PlusDays(1 - Days), zone);
        int end = grid.FirstStepOf(LastDay.PlusDays(1), zone);
        LocalDate[] holidays =
        [
            .. Enumerable
                .Range(0, Days + 365)
                .Select(day => LastDay.PlusDays(365 - day))
                .Where(day => (day.Month, day.Day) is (1, 1) or (5, 1) or (12, 25) or (12, 26)),
        ];
        var calendar = new LocalCalendar(grid, zone, holidays, first, end);
        Series regional = Temperature(calendar, first, end + (WeatherDaysAhead * calendar.StepsPerDay));
        (string Name, Series Celsius)[] places = Locations is []
            ? [("", regional)]
            : [.. Locations.Select(place => (place.Name, Local(regional, place.Name, place.WarmerC, calendar)))];

        Meter Make(string kind, int number, Func<Random, ISampleCustomer> create)
        {
            string id = $"synthetic-{kind}-{number + 1:000}";
            (string location, Series temperature) = places[number % places.Length];
            var random = new Random(Seeds.For(Seed, id));
            ISampleCustomer customer = create(random);
            float[] kwh =
            [
                .. Enumerable
                    .Range(first, end - first)
                    .Select(step =>
                        (float)
                            Math.Round(
                                customer.Kilowatts(calendar[step], HourOf(calendar, step), temperature[step])
                                    * IntervalMinutes
                                    / 60,
                                3
                            )
                    ),
            ];

            // One meter in ten loses its link for up to a day.
            int outage = random.Next(10) == 0 ? random.Next(Math.Min(calendar.StepsPerDay, kwh.Length / 4)) : 0;
            Array.Fill(kwh, float.NaN, random.Next(kwh.Length - outage), outage);
            Dictionary<string, string> attributes = customer.Attributes();
            if (location != "")
            {
                attributes[MeterLocator.Attribute] = location;
            }

            return new Meter(id, new Series(first, kwh)) { Attributes = attributes };
        }

        return new Dataset(
            grid,
            zone,
            [
                .. Enumerable
                    .Range(0, Homes)
                    .Select(i => Make("home", i, random => new SampleHome(random, IntervalMinutes / 60.0))),
                .. Enumerable.Range(0, Businesses).Select(i => Make("business", i, random => new SampleBusiness(random))),
            ],
            new WeatherArchive(places.SelectMany(place => new Weather(place.Celsius).Records(grid, place.Name)), grid, zone),
            holidays
        );
    }

    private double HourOf(LocalCalendar calendar, int step) => (calendar[step].Slot + 0.5) * IntervalMinutes / 60;

    // The region's weather, plus smaller spells of the place's own that last about a day.
    private Series Local(Series regional, string name, double warmerC, LocalCalendar calendar)
    {
        var random = new Random(Seeds.For(Seed, name));
        double spell = 0;
        double kept = Math.Exp(-1.0 / calendar.StepsPerDay);
        return regional.Map(
            (_, celsius) =>
            {
                spell = (kept * spell) + (1.2 * Math.Sqrt(1 - (kept * kept)) * random.NextNormal());
                return (float)Math.Round(celsius + warmerC + spell, 1);
            }
        );
    }

    // The season and the time of day, plus spells of weather that last a few days.
    private Series Temperature(LocalCalendar calendar, int first, int end)
    {
        var random = new Random(Seeds.For(Seed, "weather"));
        double spell = 0;
        double kept = Math.Exp(-1.0 / (3 * calendar.StepsPerDay));
        return new Series(
            first,
            [
                .. Enumerable
                    .Range(first, end - first)
                    .Select(step =>
                    {
                        spell = (kept * spell) + (3 * Math.Sqrt(1 - (kept * kept)) * random.NextNormal());
                        double winter = Math.Cos(Math.Tau * (calendar[step].Date.DayOfYear - 20) / 365);
                        double season = IsSouthern ? 18.5 + (5 * winter) : 11.5 - (6.5 * winter);
                        return (float)
                            Math.Round(season + (3.5 * Math.Cos(Math.Tau * (HourOf(calendar, step) - 15) / 24)) + spell, 1);
                    }),
            ]
        );
    }
}
