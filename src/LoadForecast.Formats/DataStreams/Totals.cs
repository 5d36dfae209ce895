using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.DataStreams;

/// <summary>
/// Streams of one channel with readings at the same times are parts of it, or one is the total or net of the others.
/// The values show a total. Where they do not, and the labels do not say that they are parts, the user is asked.
/// </summary>
/// <param name="hourOf">The local hour of a step, if the zone is known.</param>
internal sealed class Totals(string meter, List<Part> parts, Func<int, int>? hourOf, FileReport report)
{
    // Totals are rounded apart from their parts.
    private const double RoundingShare = 0.02;
    private const int FewestTurns = 4;

    public void Drop()
    {
        while (Doubtful() is [_, ..] doubtful)
        {
            // Of two that are the same, the later goes.
            (Part likeliest, double mismatch) = Enumerable
                .Reverse(doubtful)
                .Select(part => (part, Mismatch(part)))
                .MinBy(candidate => candidate.Item2);
            if (mismatch > RoundingShare)
            {
                AskIfUnknown([.. doubtful.Where(part => part.DataStream.Report.Total != 0)]);
                return;
            }

            likeliest.Readings = likeliest.Readings.Without(Sum(Rivals(likeliest)));
            likeliest.DataStream.LeaveOut("it repeats the others, or their total or net", report);
        }
    }

    private static Series Sum(IEnumerable<Part> some) => Series.Sum(some.Select(part => part.Readings.Kwh));

    private static bool Coincide(Series a, Series b) =>
        a.Between(b.First, b.End).Measured().Any(reading => !float.IsNaN(b[reading.Step]));

    private Part[] Doubtful() => [.. parts.Where(part => !part.DataStream.Kind.IsPart && Rivals(part).Any())];

    private IEnumerable<Part> Rivals(Part of) =>
        parts.Where(other =>
            other != of && other.Readings.Channel == of.Readings.Channel && Coincide(other.Readings.Kwh, of.Readings.Kwh)
        );

    // How far it is from its rivals' sum, with or without the export taken off, as a share of itself.
    private double Mismatch(Part part)
    {
        Series others = Sum(Rivals(part));
        Series export = Sum(parts.Where(other => other.Readings.Channel == Channel.Export));
        double asTotal = 0;
        double asNet = 0;
        double size = 0;
        foreach ((int step, float kwh) in part.Readings.Kwh.Measured().Where(reading => !float.IsNaN(others[reading.Step])))
        {
            asTotal += Math.Abs(others[step] - kwh);
            asNet += Math.Abs(others[step] - (float.IsNaN(export[step]) ? 0 : export[step]) - kwh);
            size += Math.Abs(kwh);
        }

        return Math.Min(asTotal, asNet) is > 0 and var off ? off / size : 0;
    }

    // Tariffs take turns. So do import and export, but panels give nothing at night, and something around noon.
    private bool AreTariffs(Part[] some)
    {
        int[][] steps =
        [
            .. some.Select(part =>
                part.Readings.Kwh.Measured().Where(reading => reading.Value != 0).Select(reading => reading.Step).ToArray()
            ),
        ];
        return hourOf is not null
            && steps.SelectMany(each => each).Distinct().Count() == steps.Sum(each => each.Length)
            && steps.All(each =>
                each.Length >= FewestTurns
                && (each.Any(step => hourOf(step) is >= 22 or < 4) || !each.Any(step => hourOf(step) is >= 10 and < 15))
            );
    }

    // One unlabelled stream beside known parts, such as consumption beside controlled load, is a part too.
    private void AskIfUnknown(Part[] unlabelled)
    {
        if (Array.Find(unlabelled, part => Rivals(part).Intersect(unlabelled).Any()) is { } first && !AreTariffs(unlabelled))
        {
            string names = string.Join(" and ", Rivals(first).Prepend(first).Take(4).Select(part => part.Name));
            throw report.Unanswered(
                $"Meter {InputException.Quote(meter)} has {names} for the same times. It is unclear which of them are import, export or net.",
                first.DataStream.Kind.MappedBy
            );
        }
    }
}
