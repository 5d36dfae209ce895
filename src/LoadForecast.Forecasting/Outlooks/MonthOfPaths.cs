using System.Numerics.Tensors;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Paths;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>What each path comes to in one month, for one scenario and one segment or the whole book.</summary>
internal sealed class MonthOfPaths
{
    private MonthOfPaths() { }

    public required DateOnly First { get; init; }

    public required double Hours { get; init; }

    public required double PeakHours { get; init; }

    public double Customers { get; private set; }

    public double BookKwh { get; private set; }

    public double ContractedKwh { get; private set; }

    public (double Kwh, double PeakKwh, double MaxKw)[] Paths { get; } = new (double, double, double)[LoadPaths.Count];

    /// <param name="scenarios">For each scenario, each segment's paths under it.</param>
    /// <returns>For each scenario, one for each segment and then one for the whole book.</returns>
    public static MonthOfPaths[][] Of(
        DateOnly month,
        SegmentPaths[] segments,
        ScenarioPaths[][] scenarios,
        PeakHours peak,
        float floor,
        LocalCalendar calendar
    )
    {
        StepRange steps = Month.Steps(month, calendar);
        int length = steps.End - steps.First;
        double hours = calendar.Grid.Minutes / 60.0;
        float[] peakShares =
        [
            .. Enumerable.Range(steps.First, length).Select(step => peak.ShareOf(calendar[step], calendar.Grid)),
        ];
        float[] usual = new float[length];
        float[] kwh = new float[length];
        float[][] totals = [.. scenarios.Select(_ => new float[length])];
        MonthOfPaths Empty() =>
            new()
            {
                First = month,
                Hours = length * hours,
                PeakHours = peakShares.Sum() * hours,
            };
        MonthOfPaths[][] all =
        [
            .. scenarios.Select(_ => Enumerable.Range(0, segments.Length + 1).Select(_ => Empty()).ToArray()),
        ];

        (double, double, double) Outcome(float[] path) =>
            (
                TensorPrimitives.Sum<float>(path),
                TensorPrimitives.Dot<float>(path, peakShares),
                TensorPrimitives.Max<float>(path) / hours
            );
        for (int path = 0; path < LoadPaths.Count; path++)
        {
            Array.ForEach(totals, Array.Clear);
            for (int segment = 0; segment < segments.Length; segment++)
            {
                segments[segment].Fill(path, steps.First, usual);
                for (int scenario = 0; scenario < scenarios.Length; scenario++)
                {
                    scenarios[scenario][segment].Fill(path, steps.First, usual, kwh, floor);
                    all[scenario][segment].Paths[path] = Outcome(kwh);
                    TensorPrimitives.Add<float>(totals[scenario], kwh, totals[scenario]);
                }
            }

            for (int scenario = 0; scenario < scenarios.Length; scenario++)
            {
                all[scenario][^1].Paths[path] = Outcome(totals[scenario]);
            }
        }

        foreach ((MonthOfPaths[] parts, ScenarioPaths[] changes) in all.Zip(scenarios))
        {
            foreach ((MonthOfPaths part, SegmentPaths segment, ScenarioPaths change) in parts.Zip(segments, changes))
            {
                part.CountBook(segment, change, steps, calendar);
            }

            (parts[^1].Customers, parts[^1].BookKwh, parts[^1].ContractedKwh) = (
                parts.Sum(part => part.Customers),
                parts.Sum(part => part.BookKwh),
                parts.Sum(part => part.ContractedKwh)
            );
        }

        return all;
    }

    private void CountBook(SegmentPaths segment, ScenarioPaths change, StepRange steps, LocalCalendar calendar)
    {
        double Mean(Func<int, float, float> of) =>
            Enumerable
                .Range(steps.First, steps.End - steps.First)
                .Average(step => (double)of(step - segment.Shape.Span.First, change.FactorAt(step)));
        BookAhead ahead = segment.Ahead;
        double size = Mean((at, factor) => factor * ahead.Size[at]);
        (Customers, BookKwh) = (
            Mean((at, factor) => factor * ahead.Customers[at]),
            size * Lenders.DaysPerYear * calendar.StepsPerDay
        );

        // Customers whom a scenario gains have no contract yet, and those whom it loses take theirs along.
        ContractedKwh =
            size > 0
                ? Paths.Average(path => path.Kwh)
                    * Math.Min(Mean((at, factor) => Math.Min(factor, 1) * ahead.Contracted[at]) / size, 1)
                : 0;
    }
}
