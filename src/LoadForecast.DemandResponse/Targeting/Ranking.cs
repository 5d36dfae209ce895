using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using NodaTime;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>A programme's meters, the one with the most firm load that could be shed first.</summary>
/// <param name="Days">The days behind the offers.</param>
public sealed record Ranking(
    IReadOnlyList<Candidate> Candidates,
    IReadOnlyList<Offer> Offers,
    IReadOnlyList<LocalDate> Days,
    string? Note
)
{
    public const int PeakDays = 10;

    /// <summary>What all that can be selected could shed, by the champion's forecasts or else the latest days.</summary>
    public double PotentialKw =>
        Candidates.Where(candidate => candidate.Obstacle is null).Sum(candidate => candidate.ExpectedShedKw);

    /// <summary>Ranks readings in memory, as they stood at the end of <paramref name="lastDay"/>.</summary>
    public static Ranking Of(Dataset data, ProgrammeRules rules, LocalDate lastDay, IReadOnlyList<EventSpan> events, Work work)
    {
        var assessor = new Assessor(
            rules,
            data.Calendar,
            data.Weather.Recorded.TemperatureC,
            (data.FirstDay, lastDay),
            events,
            BaselineSettings.Default
        );
        Meter[] known = [.. data.Meters.Where(meter => meter.Load.First < data.Calendar.EndOf(lastDay))];
        return Of(assessor, work.Map(known, (meter, _) => assessor.Assess(meter)));
    }

    public static Ranking Of(Assessor assessor, IReadOnlyList<Assessment> meters)
    {
        IReadOnlyList<WindowDay> judged = assessor.Judged.Days;
        Assessment[] usable = [.. meters.Where(meter => meter.Candidate.Obstacle is null)];

        // A day on which most meters are missing would be mostly made up.
        int[] days =
        [
            .. Enumerable
                .Range(0, judged.Count)
                .Where(day => 2 * usable.Count(meter => !float.IsNaN(meter.ShedKw[day])) >= usable.Length),
        ];
        if (days.Length < JudgedDays.Fewest)
        {
            throw new InputException(
                $"There are under {JudgedDays.Fewest} days on which most of the meters have readings, so they cannot be compared. Supply readings of the same days."
            );
        }

        Dictionary<int, double> totals = days.ToDictionary(
            day => day,
            day => meters.Select(meter => (double)meter.WindowKw[day]).Where(double.IsFinite).Sum()
        );
        int[] peaks = [.. days.OrderByDescending(day => totals[day]).Take(Math.Clamp(days.Length / 4, 1, PeakDays))];
        IEnumerable<Candidate> compared = meters.Select(meter =>
            meter.Candidate with
            {
                PeakShare = Share(meter, peaks, totals),
                UsualShare = Share(meter, days, totals),
            }
        );
        return new Ranking(
            Ordered(compared, CandidateOrder.FirmShed),
            [.. meters.Select(meter => OfferOf(meter, days))],
            [.. days.Select(day => judged[day].Date)],
            NoteOn(assessor.Judged, meters.Select(meter => meter.DaysForecast).DefaultIfEmpty().Max())
        );
    }

    /// <summary>The best first, numbered from 1.</summary>
    public static Candidate[] Ordered(IEnumerable<Candidate> candidates, CandidateOrder order) =>
        [
            .. candidates
                .OrderBy(candidate => candidate.Obstacle is not null)
                .ThenByDescending(candidate => Merit(candidate, order) ?? double.MinValue)
                .ThenByDescending(candidate => candidate.ExpectedShedKw)
                .ThenBy(candidate => candidate.MeterId, StringComparer.Ordinal)
                .Select((candidate, index) => candidate with { Rank = index + 1 }),
        ];

    private static string? NoteOn(JudgedDays judged, int daysForecast) =>
        daysForecast is > 0 and < Assessor.ForecastDays
            ? $"{judged.Note} The champion has forecast only {daysForecast} of the programme's days, so expected load and potential may be far from the usual. Firm figures and the selection do not use forecasts.".TrimStart()
            : judged.Note;

    private static double? Merit(Candidate candidate, CandidateOrder order) =>
        order switch
        {
            CandidateOrder.ExpectedShed => candidate.ExpectedShedKw,
            CandidateOrder.Expected => candidate.ExpectedKw,
            CandidateOrder.Firm => candidate.FirmKw,
            CandidateOrder.PeakShare => candidate.PeakShare,
            CandidateOrder.Consistency => candidate.Consistency,
            CandidateOrder.ForecastError => -candidate.ForecastError,
            CandidateOrder.BaselineError => -candidate.BaselineError,
            _ => candidate.FirmShedKw,
        };

    private static double? Share(Assessment meter, int[] days, Dictionary<int, double> totals)
    {
        int[] known = [.. days.Where(day => !float.IsNaN(meter.WindowKw[day]))];
        double total = known.Sum(day => totals[day]);
        return total > 0 ? known.Sum(day => meter.WindowKw[day]) / total : null;
    }

    // On a day without readings a meter is counted at its firm level, which is cautious.
    private static Offer OfferOf(Assessment meter, int[] days) =>
        new(
            meter.Candidate.MeterId,
            [.. days.Select(day => float.IsNaN(meter.ShedKw[day]) ? (float)meter.Candidate.FirmShedKw : meter.ShedKw[day])],
            isEligible: meter.Candidate.Obstacle is null
        );
}
