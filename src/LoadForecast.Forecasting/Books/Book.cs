using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Books;

/// <summary>A portfolio's customers as they were known at a cut-off, and their load by segment. It holds no meter's readings.</summary>
public sealed class Book
{
    public const int MostSegments = 50;

    /// <summary>The segment of the customers who lack the attribute.</summary>
    public const string NoValue = "(none)";

    private Book(string attribute, IReadOnlyList<BookSegment> segments, AsOf view, int readUntil)
    {
        Attribute = attribute;
        Segments = segments;
        View = view;
        ReadUntil = readUntil;
    }

    /// <summary>What divides it into segments, or empty if it is all one.</summary>
    public string Attribute { get; }

    public LocalCalendar Calendar => View.Calendar;

    /// <summary>The step up to which most meters' readings had arrived.</summary>
    public int ReadUntil { get; }

    internal IReadOnlyList<BookSegment> Segments { get; }

    internal AsOf View { get; }

    /// <summary>The attribute <c>segment</c> if the meters have it with few enough values, and else none.</summary>
    public static string UsualAttribute(IEnumerable<Meter> meters) =>
        meters.Select(meter => meter.Attributes.GetValueOrDefault(MeterAttributes.Segment)).Distinct().Count()
            is > 1
                and <= MostSegments
            ? MeterAttributes.Segment
            : "";

    public static string SegmentOf(Meter meter, string attribute) =>
        attribute == "" ? "" : meter.Attributes.GetValueOrDefault(attribute, NoValue);

    /// <param name="partitions">They are gone through once.</param>
    /// <param name="cutoff">No reading or record of the weather from this step on is looked at.</param>
    public static Book Of(IEnumerable<Dataset> partitions, int cutoff, string attribute) =>
        Of(partitions, cutoff, attribute, view: null);

    internal static Book Of(IEnumerable<Dataset> partitions, int cutoff, string attribute, AsOf? view)
    {
        SortedDictionary<string, SegmentTally> tallies = new(StringComparer.Ordinal);
        List<Census> censuses = [];
        Dataset? setting = null;
        foreach (Dataset partition in partitions)
        {
            setting ??= partition.WithoutMeters();
            censuses.Add(partition.Census);
            foreach (Meter meter in partition.Customers.Where(meter => meter.IsContracted || meter.Load.First < cutoff))
            {
                string name = SegmentOf(meter, attribute);
                if (!tallies.ContainsKey(name) && tallies.Count == MostSegments)
                {
                    throw new InputException(
                        $"The attribute {InputException.Quote(attribute)} has more than {MostSegments} values, which is too many segments. Choose another."
                    );
                }

                (tallies.GetValueOrDefault(name) ?? (tallies[name] = new SegmentTally(cutoff, partition.Calendar))).Add(meter);
            }
        }

        var census = Census.Join(censuses);
        Dataset whole = setting!.Within(census);
        BookSegment[] segments =
        [
            .. tallies.Select(each => each.Value.Finish(each.Key, view?.Attendance ?? whole.AttendanceAt(cutoff))),
        ];
        double usual = MedianSize(segments.SelectMany(segment => segment.Customers)) ?? 0;
        return new Book(
            attribute,
            [.. segments.Select(segment => Sized(segment, usual))],
            view ?? AsOf.Training(whole, cutoff),
            whole.ReportedBy(cutoff)
        );
    }

    internal static double? MedianSize(IEnumerable<Customer> customers) =>
        customers.Select(customer => customer.Size).Where(double.IsFinite).Order().ToArray() is [_, ..] sizes
            ? Statistics.Quantile(sizes, 0.5)
            : null;

    private static BookSegment Sized(BookSegment segment, double otherwise)
    {
        double median = MedianSize(segment.Customers) ?? otherwise;
        return segment with
        {
            Customers =
            [
                .. segment.Customers.Select(customer =>
                    double.IsFinite(customer.Size) ? customer : customer with { Size = median }
                ),
            ],
        };
    }
}
