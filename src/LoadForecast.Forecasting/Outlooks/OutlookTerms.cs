using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Books;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>What is asked of an outlook.</summary>
public sealed record OutlookTerms
{
    public const int UsualMonths = 12;
    public const int MostMonths = 36;
    public const int MostScenarios = 6;

    // Next year's budget may be made in January.
    private const int MostMonthsUntilStart = 13;

    /// <summary>The first day of its first month. If null, that of the month after the readings. It knows nothing from this day on.</summary>
    public DateOnly? From { get; init; }

    public int Months { get; init; } = UsualMonths;

    /// <summary>The attribute that divides the book, or empty for none. If null, as <see cref="Book.UsualAttribute"/> says.</summary>
    public string? Segments { get; init; }

    /// <summary>As <see cref="PeakHours.Parse"/> reads them.</summary>
    public string Peak { get; init; } = PeakHours.Usual;

    public IReadOnlyList<SegmentPlan> Plans { get; init; } = [];

    public IReadOnlyList<Scenario> Scenarios { get; init; } = [];

    public int Seed { get; init; }

    /// <summary>The same with nothing left open. It refuses terms that cannot work for a portfolio.</summary>
    /// <param name="customers">With their attributes.</param>
    public OutlookTerms SettledFor(IReadOnlyCollection<Meter> customers, DateOnly firstDay, DateOnly lastDay)
    {
        // Files that end at midnight UTC may run some hours into a month.
        DateOnly next = Month.Of(lastDay.AddDays(-1)).AddMonths(1);
        DateOnly from = From ?? next;
        if (from.Day != 1 || from <= firstDay || from > next.AddMonths(MostMonthsUntilStart))
        {
            throw new InputException(
                $"An outlook cannot start on {from:O}. Choose the first day of a month from {Month.Of(firstDay).AddMonths(1):yyyy-MM} to {next.AddMonths(MostMonthsUntilStart):yyyy-MM}."
            );
        }

        RequireWithin(Months, 1, MostMonths, "The number of months");
        RequireWithin(Scenarios.Count, 0, MostScenarios, "The number of scenarios");
        PeakHours.Parse(Peak);
        string attribute = Segments?.Trim().ToLowerInvariant() ?? Book.UsualAttribute(customers);
        Total.RequireAttribute(attribute, Meter.AttributeNames(customers));
        string[] segments =
        [
            .. customers.Select(meter => Book.SegmentOf(meter, attribute)).Distinct().Order(StringComparer.Ordinal),
        ];
        RequireWithin(segments.Length, 1, Book.MostSegments, $"The number of segments by {InputException.Quote(attribute)}");

        OutlookTerms settled = this with
        {
            From = from,
            Segments = attribute,
            Peak = Peak.Trim(),
            Plans = [.. Plans.Select(plan => Checked(plan) with { Segment = Find(plan.Segment, attribute, segments) })],
            Scenarios =
            [
                .. Scenarios.Select(scenario =>
                    scenario.Checked() with
                    {
                        Segment = Find(scenario.Segment, attribute, segments),
                    }
                ),
            ],
        };
        RequireDistinct(settled.Scenarios.Select(scenario => scenario.Name).Append(Scenario.Base), "scenario is named");
        RequireDistinct(settled.Plans.Select(plan => plan.Segment ?? "all segments"), "plan is for");
        return settled.Scenarios.FirstOrDefault(scenario => scenario.From >= from.AddMonths(Months)) is { } late
            ? throw new InputException(
                $"The scenario {InputException.Quote(late.Name)} starts after the outlook ends. Start it earlier, or add months."
            )
            : settled;
    }

    internal static void RequireWithin(double value, double least, double most, string name)
    {
        if (!(value >= least && value <= most))
        {
            throw new InputException($"{name} cannot be {value}. It must be from {least} to {most}.");
        }
    }

    private static SegmentPlan Checked(SegmentPlan plan)
    {
        RequireWithin(plan.RenewalPercent, 0, 100, "The percentage that renews");
        RequireWithin(plan.GrowthPercent, -99, 500, "The growth in percent a year");
        return plan.RenewalPercent is > 0 and < 1
            ? throw new InputException($"A renewal of {plan.RenewalPercent} looks like a share. Give it in percent, such as 80.")
            : plan;
    }

    private static string? Find(string? name, string attribute, string[] segments) =>
        string.IsNullOrWhiteSpace(name) ? null
        : attribute == ""
            ? throw new InputException(
                $"The outlook has no segments, so none is {InputException.Quote(name)}. Name the attribute to divide it by."
            )
        : segments
            .OrderBy(segment => segment != name.Trim())
            .FirstOrDefault(segment => segment.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"There is no segment {InputException.Quote(name)}. Choose from {InputException.Printable(string.Join(", ", segments))}."
            );

    private static void RequireDistinct(IEnumerable<string> names, string what)
    {
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"More than one {what} {InputException.Quote(twice)}. Change one, or leave it out.");
        }
    }
}
