using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Paths;
using NodaTime;

namespace LoadForecast.Forecasting.Outlooks;

public static class OutlookMaker
{
    private const int MonthsLookedBack = 24;

    /// <param name="partitions">The whole portfolio. They are gone through once.</param>
    /// <param name="terms">As <see cref="OutlookTerms.SettledFor"/> gives them.</param>
    /// <returns>The outlook, and the whole book's load at each interval without a scenario.</returns>
    public static (Outlook Outlook, IntervalBands Intervals) Make(
        IEnumerable<Dataset> partitions,
        LocalCalendar calendar,
        Channel channel,
        OutlookTerms terms,
        Work work
    )
    {
        if (channel == Channel.Export && terms.Scenarios.Any(scenario => scenario.SolarKw > 0))
        {
            throw new InputException(
                "What more panels export depends on their owners' use, which the export channel does not show. Make the outlook of net load, or leave that scenario out."
            );
        }

        DateOnly from = terms.From!.Value;
        StepRange span = Month.Steps(from, calendar, terms.Months);
        var book = Book.Of(partitions, span.First, terms.Segments!);
        SegmentPaths[] segments = SegmentPaths.Of(book, span, terms.Plans, terms.Seed, work.Part(0, 0.2));
        double[] sizes = [.. segments.Select(segment => segment.Ahead.Size.Sum(size => (double)size))];
        if (segments.All(segment => segment.Ahead.Customers.Max() == 0))
        {
            throw CustomerCount.NoneOn(LocalDate.FromDateOnly(from));
        }

        Scenario[] scenarios = [new(Scenario.Base), .. terms.Scenarios];
        Array.ForEach(scenarios, scenario => ScenarioPaths.RequireWeather(scenario, segments));
        ScenarioPaths[][] changed =
        [
            .. scenarios.Select(scenario =>
                segments.Select((segment, i) => new ScenarioPaths(segment, scenario, sizes[i] / sizes.Sum(), calendar)).ToArray()
            ),
        ];
        var peak = PeakHours.Parse(terms.Peak);
        float floor = channel == Channel.Net ? float.NegativeInfinity : segments.Min(segment => segment.Shape.Floor);
        MonthOfPaths[][][] months = work.Part(0.2, 0.7)
            .Map([.. Enumerable.Range(0, terms.Months)], (month, _) =>
                MonthOfPaths.Of(from.AddMonths(month), segments, changed, peak, floor, calendar)
            );

        PeriodFigures[] figures =
        [
            .. from scenario in scenarios.Index()
            from segment in segments.Select(segment => (string?)segment.Segment.Name).Append(null).Index()
            where segment.Item != ""
            from kind in Enum.GetValues<PeriodKind>()
            from period in months
                .Select(month => month[scenario.Index][segment.Index])
                .GroupBy(month => NameOf(kind, month.First))
            select FiguresOf([.. period], scenario.Item.Name, segment.Item, kind, period.Key, floor),
        ];
        DateOnly knownUntil = calendar[book.ReadUntil - 1].Date.ToDateOnly();
        return (
            new Outlook(
                terms,
                knownUntil,
                figures,
                PastMonth.Of(book, segments, Month.Of(knownUntil.AddDays(1)).AddMonths(-MonthsLookedBack), work.Part(0.7, 0.9)),
                [.. Assumptions.Of(book, segments), .. NotesOn(book, segments, terms, channel)]
            ),
            SegmentPaths.BandsOf(segments)
        );
    }

    private static string NameOf(PeriodKind kind, DateOnly month) =>
        kind switch
        {
            PeriodKind.Month => $"{month:yyyy-MM}",
            PeriodKind.Quarter => $"{month.Year}-Q{(month.Month + 2) / 3}",
            PeriodKind.Year => $"{month.Year}",
            _ => "All",
        };

    // Each path is added up first, and only then are quantiles taken.
    private static PeriodFigures FiguresOf(
        MonthOfPaths[] months,
        string scenario,
        string? segment,
        PeriodKind kind,
        string period,
        double floor
    )
    {
        double hours = months.Sum(month => month.Hours);
        Spread Over(Func<IEnumerable<(double Kwh, double PeakKwh, double MaxKw)>, double> of) =>
            Spread.Of(Enumerable.Range(0, LoadPaths.Count).Select(path => of(months.Select(month => month.Paths[path]))), floor);
        return new PeriodFigures(
            scenario,
            segment,
            kind,
            period,
            months[0].First,
            months[^1].First.AddMonths(1).AddDays(-1),
            hours,
            months.Sum(month => month.PeakHours),
            Math.Round(months.Sum(month => month.Customers * month.Hours) / hours, 1),
            Math.Round(months.Sum(month => month.BookKwh * month.Hours) / hours, 3),
            Math.Round(months.Sum(month => month.ContractedKwh), 3),
            Over(path => path.Sum(month => month.Kwh)),
            Over(path => path.Sum(month => month.PeakKwh)),
            Over(path => path.Sum(month => month.Kwh - month.PeakKwh)),
            Over(path => path.Max(month => month.MaxKw))
        );
    }

    private static IEnumerable<string> NotesOn(Book book, SegmentPaths[] segments, OutlookTerms terms, Channel channel)
    {
        StepRange span = segments[0].Shape.Span;
        LocalCalendar calendar = book.Calendar;
        int Count(Func<SegmentPaths, Customer, bool> holds) =>
            segments.Sum(segment => segment.Segment.Customers.Count(customer => holds(segment, customer)));

        if (
            Count(
                (segment, customer) =>
                    segment.Plan.RenewalPercent == 0 && BookAhead.Renewals(customer, span, book.ReadUntil, calendar).Any()
            )
            is > 0
                and var ending
        )
        {
            yield return $"The outlook drops {Wording.Count(ending, "customer")} when the contract ends. Give a renewal rate to keep some.";
        }

        if (
            Count((_, customer) => customer.Read is [] && customer.Meter.Supply.Steps(span, calendar) is not [])
            is > 0
                and var unread
        )
        {
            yield return $"It counts {Wording.Count(unread, "customer")} without readings, by the stated annual use or else the segment's median.";
        }

        if (Count((_, customer) => customer.Chance is > 0 and < 1) is > 0 and var silent)
        {
            yield return $"It counts {Wording.Count(silent, "silent meter")} by the chance of coming back. Supply dates would settle it.";
        }

        if (terms.Scenarios.Any(scenario => scenario.SolarKw > 0))
        {
            bool knowsSky = segments.All(segment =>
                segment.Shape.Model.Weather.Known.Present.Any(measure =>
                    measure is WeatherMeasure.Sunshine or WeatherMeasure.Cloud
                )
            );
            string light = knowsSky
                ? ""
                : ", and get two thirds of a clear sky's light since no sunshine or cloud cover is known";
            string export =
                channel == Channel.Net ? "" : " All that they give is taken off the load, though some of it would be exported.";
            yield return $"New panels face the equator{light}.{export}";
        }
    }
}
