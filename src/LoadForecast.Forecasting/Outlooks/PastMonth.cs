using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Paths;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>A month that has ended, as it was and as it would have been in normal weather.</summary>
/// <param name="Segment">Null for the whole book.</param>
/// <param name="Kwh">What was supplied. A missing reading is estimated from the rest of its segment, or else by its model.</param>
/// <param name="NormalKwh">The mean of what it would have been in each known year's weather.</param>
/// <param name="BookKwh">What its customers use in a year like the last.</param>
/// <param name="MeteredPercent">How much of <paramref name="Kwh"/> rests on readings, by the customers' sizes.</param>
public sealed record PastMonth(
    string? Segment,
    DateOnly FirstDay,
    double Kwh,
    double NormalKwh,
    double MaxKw,
    double BookKwh,
    double MeteredPercent
)
{
    private const double LeastMeteredPercent = 50;

    /// <summary>Each month from one on that has ended and was mostly metered, for each segment and for the whole book.</summary>
    internal static PastMonth[] Of(Book book, SegmentPaths[] segments, DateOnly from, Work work)
    {
        LocalCalendar calendar = book.Calendar;
        int firstRead = book.Segments.Where(segment => !segment.Shape.IsEmpty).Min(segment => segment.Shape.First);

        // Files that start or end at midnight UTC leave out some hours of a local month.
        DateOnly[] months =
        [
            .. Enumerable
                .InfiniteSequence(0, 1)
                .Select(from.AddMonths)
                .TakeWhile(month => Month.Steps(month, calendar).End < book.ReadUntil + (calendar.StepsPerDay / 2))
                .Where(month => Month.Steps(month, calendar).First > firstRead - calendar.StepsPerDay),
        ];
        return [.. work.Map(months, (month, _) => Of(month, segments, calendar)).SelectMany(rows => rows)];
    }

    private static PastMonth[] Of(DateOnly month, SegmentPaths[] segments, LocalCalendar calendar)
    {
        StepRange steps = Month.Steps(month, calendar);
        Supplied[] parts = [.. segments.Select(segment => Supplied.Of(segment, steps, calendar))];
        PastMonth Row(string? segment, params Supplied[] some)
        {
            Series kwh = Series.Sum(some.Select(part => new Series(steps.First, part.Kwh)));
            double sum = kwh.Measured().Sum(each => (double)each.Value);
            double size = some.Sum(part => part.Size);
            return new PastMonth(
                segment,
                month,
                Math.Round(sum, 3),
                Math.Round(sum - some.Sum(part => part.WeatherKwh), 3),
                Math.Round(kwh.Range().Highest * 60.0 / calendar.Grid.Minutes, 3),
                Math.Round(size * Lenders.DaysPerYear * calendar.StepsPerDay, 3),
                size > 0 ? Math.Round(Math.Min(100 * some.Sum(part => part.MeteredSize) / size, 100), 1) : 0
            );
        }

        return Row(null, parts) is { MeteredPercent: >= LeastMeteredPercent } whole
            ? [whole, .. segments.Zip(parts, (segment, part) => Row(segment.Segment.Name, part)).Where(row => row.Segment != "")]
            : [];
    }

    /// <summary>One segment's month.</summary>
    /// <param name="WeatherKwh">How much of its energy is owed to the weather being other than normal.</param>
    private sealed record Supplied(float[] Kwh, double WeatherKwh, double Size, double MeteredSize)
    {
        public static Supplied Of(SegmentPaths paths, StepRange steps, LocalCalendar calendar)
        {
            BookSegment segment = paths.Segment;
            float[] size = Stack.Of(
                steps,
                segment.Customers.SelectMany(
                    customer => customer.Supplied(steps, calendar),
                    (customer, range) => (range, customer.Size)
                )
            );
            float[] metered = Stack.Of(
                steps,
                segment.Customers.SelectMany(customer => customer.Metered, (customer, range) => (range, customer.Size))
            );
            SeasonalModel model = paths.Shape.Model;
            WeatherPaths? normal = model.UsesWeather
                ? new(model.Weather, steps.First, steps.End, knownUntil: int.MinValue, seed: 0)
                : null;

            // Most months have no step that only the model can fill.
            Lazy<float[]> modelled = new(() => Modelled(model, normal, steps));
            float Unread(int at)
            {
                float unreadSize = size[at] - metered[at];
                if (unreadSize <= 0)
                {
                    return 0;
                }

                float shape = segment.Shape[steps.First + at];
                return unreadSize * (float.IsNaN(shape) ? modelled.Value[at] : shape);
            }

            float[] kwh =
            [
                .. Enumerable.Range(0, size.Length).Select(at => Or(segment.Metered[steps.First + at], 0) + Unread(at)),
            ];
            return new Supplied(
                kwh,
                normal is null ? 0 : OwedToWeather(model, normal, steps, kwh, size),
                size.Average(),
                metered.Average()
            );
        }

        private static float Or(float value, float otherwise) => float.IsNaN(value) ? otherwise : value;

        // The shape where none of the segment was read: its model at the weather that there was, and at the level of the weeks around.
        private static float[] Modelled(SeasonalModel model, WeatherPaths? normal, StepRange steps)
        {
            LocalCalendar calendar = model.Weather.Calendar;
            int length = steps.End - steps.First;
            float level = Or(model.Departures.Between(steps.First - length, steps.End + length).Mean(), 0);
            float OfWeather(int step, int hour) =>
                normal is null ? 0
                : model.Weather.Has(step) ? model.OfWeather(hour, new Borrowed(step))
                : Enumerable.Range(0, LoadPaths.Count).Average(path => model.OfWeather(hour, normal.At(path, step)));
            float[] shares = model.OfCalendar(steps.First, steps.End);
            for (int step = steps.First; step < steps.End; step++)
            {
                shares[step - steps.First] += level + OfWeather(step, HeatResponse.HourOf(calendar[step], calendar.StepsPerDay));
            }

            model.ToKwh(shares);
            return shares;
        }

        private static double OwedToWeather(SeasonalModel model, WeatherPaths normal, StepRange steps, float[] kwh, float[] size)
        {
            LocalCalendar calendar = model.Weather.Calendar;

            // The last is the weather as it was.
            var shares = new float[LoadPaths.Count + 1];
            double owed = 0;
            foreach (
                int step in Enumerable
                    .Range(steps.First, kwh.Length)
                    .Where(step => model.Weather.Has(step) && size[step - steps.First] > 0)
            )
            {
                int at = step - steps.First;
                int hour = HeatResponse.HourOf(calendar[step], calendar.StepsPerDay);
                shares[^1] = model.ShareOf(kwh[at] / size[at]);
                float withoutWeather = shares[^1] - model.OfWeather(hour, new Borrowed(step));
                for (int path = 0; path < LoadPaths.Count; path++)
                {
                    shares[path] = withoutWeather + model.OfWeather(hour, normal.At(path, step));
                }

                model.ToKwh(shares);
                owed += size[at] * (shares[^1] - TensorPrimitives.Average<float>(shares.AsSpan(..^1)));
            }

            return owed;
        }
    }
}
