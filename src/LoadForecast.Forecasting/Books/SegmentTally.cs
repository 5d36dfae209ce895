using LoadForecast.Core.Customers;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Paths;

namespace LoadForecast.Forecasting.Books;

/// <summary>Makes a <see cref="BookSegment"/> from one meter at a time, and keeps only the sums of their readings.</summary>
internal sealed class SegmentTally(int cutoff, LocalCalendar calendar)
{
    private const int PeriodsPerYear = 13;
    private const int Rounds = 20;

    // A step tells of the whole segment if so many of its meters were read, or such a share of its size.
    private const int AmpleMeters = 30;
    private const float AmpleShare = 0.25f;

    private readonly SeriesSum _read = new();
    private readonly SeriesSum _metered = new();
    private readonly List<Customer> _customers = [];

    public void Add(Meter meter)
    {
        meter = meter.KnownAt(cutoff);
        Series load = meter.Load.Before(cutoff);
        Series metered = meter.Supply.Of(
            meter.Abnormal().Any() ? Series.Overlay(meter.Abnormal().Append(load)).Before(cutoff) : load,
            calendar
        );
        _read.Add(load);
        _metered.Add(metered);
        _customers.Add(Customer.Of(meter, load, metered, cutoff, calendar));
    }

    /// <summary>Those without a reading or an annual use have a size of NaN.</summary>
    public BookSegment Finish(string name, Attendance attendance)
    {
        _customers.Sort((a, b) => string.CompareOrdinal(a.Meter.Id, b.Meter.Id));
        double[] sizes = Sizes();
        Series sum = _read.Total();
        Series meters = _read.Counts();
        float[] read = Stack.Of(
            new StepRange(sum.First, sum.End),
            _customers.SelectMany((customer, i) => customer.Read.Select(run => (run, sizes[i])))
        );
        float ample = AmpleShare * read.DefaultIfEmpty().Max();

        // A fortnight of readings says less than a stated year does.
        double SizeOf(Customer customer, double own) =>
            customer.Meter.AnnualKwh is { } stated
            && customer.Uses.Sum(use => use.Readings) < SeasonalModel.FewestDays * calendar.StepsPerDay
                ? stated / (Lenders.DaysPerYear * calendar.StepsPerDay)
                : own;
        return new BookSegment(
            name,
            sum.Map(
                (step, kwh) =>
                    read[step - sum.First] is var size && (size >= ample || meters[step] >= AmpleMeters)
                        ? kwh / Math.Max(size, 1e-9f)
                        : float.NaN
            ),
            _metered.Total(),
            [
                .. _customers.Select(
                    (customer, i) =>
                        customer with
                        {
                            Size = SizeOf(customer, sizes[i]),
                            Chance = attendance.ChanceOf(customer.Meter),
                        }
                ),
            ]
        );
    }

    // A customer who was read only in winter is not larger for that. So sizes and seasons are each worked out from the other in turn.
    private double[] Sizes()
    {
        Dictionary<int, double> seasons = _customers
            .SelectMany(customer => customer.Uses)
            .Select(use => use.Period)
            .Distinct()
            .ToDictionary(period => period, _ => 1.0);
        double SizeOf(Customer customer)
        {
            Customer.Use[] latest = customer.Uses[^Math.Min(PeriodsPerYear, customer.Uses.Length)..];
            return latest is []
                ? double.NaN
                : latest.Sum(use => (double)use.Readings * use.MeanKwh) / latest.Sum(use => use.Readings * seasons[use.Period]);
        }

        for (int round = 0; round < Rounds && seasons.Count > 0; round++)
        {
            Dictionary<int, (double Kwh, double Size)> sums = [];
            foreach (Customer customer in _customers)
            {
                double size = SizeOf(customer);
                foreach ((int period, int readings, float mean) in customer.Uses)
                {
                    (double kwh, double sizes) = sums.GetValueOrDefault(period);
                    sums[period] = (kwh + ((double)readings * mean), sizes + (readings * size));
                }
            }

            seasons = sums.ToDictionary(
                each => each.Key,
                each => each.Value.Kwh > 0 && each.Value.Size > 0 ? each.Value.Kwh / each.Value.Size : 1
            );
            double year = seasons.OrderBy(each => each.Key).TakeLast(PeriodsPerYear).Average(each => each.Value);
            seasons = seasons.ToDictionary(each => each.Key, each => each.Value / year);
        }

        return [.. _customers.Select(SizeOf)];
    }
}
