using LoadForecast.Core;
using LoadForecast.DemandResponse.Baselines;

namespace LoadForecast.App.DemandResponse;

/// <summary>What standard error says of measured events.</summary>
internal static class EventSummary
{
    public static IEnumerable<string> Of(IReadOnlyList<StudiedEvent> events, string chosen)
    {
        IGrouping<string, MethodOutcome>[] methods =
        [
            .. events.SelectMany(studied => studied.Totals).GroupBy(total => total.Method),
        ];
        foreach (IGrouping<string, MethodOutcome> method in methods)
        {
            string mark = method.Key == chosen && methods.Length > 1 ? " (recommended)" : "";
            yield return $"{method.Key}{mark}: {InWords([.. method])}";
        }

        if (
            events
                .SelectMany(studied => studied.Meters)
                .Where(outcome => outcome.Method == chosen && outcome.Problem is not null)
                .ToArray()
            is [var example, ..] missed
        )
        {
            yield return $"warning: There is no reduction in {Wording.Count(missed.Length, "case")}, such as {InputException.Quote(example.MeterId)}. {example.Problem}";
        }

        if (
            events.Select(studied => studied.By(chosen)).Where(total => total is { Meters: > 0, Doubts: not [] }).ToArray()
            is [.., var last] doubted
        )
        {
            yield return $"warning: {chosen} fails its checks in {Wording.Count(doubted.Length, "event")}. In the latest: {string.Join(' ', last.Doubts)}";
        }
    }

    private static string InWords(MethodOutcome[] totals)
    {
        if (Reduction.Sum(totals.Select(total => total.Reduction)) is not { } reduction)
        {
            return $"no baseline. {string.Join(' ', totals[^1].Doubts)}";
        }

        string interval = reduction.MarginKwh is { } margin
            ? $"90% interval {reduction.Kwh - margin:N2} to {reduction.Kwh + margin:N2}"
            : "too few earlier days for an interval";
        string placebo = PlaceboScore.Together(totals.Select(total => total.Placebo)) is { Error: { } error, Bias: { } bias }
            ? $" Placebo error {error:0.0%}, bias {bias:+0.0%;-0.0%}."
            : "";
        string events = Wording.Count(totals.Count(total => total.Meters > 0), "event");
        return $"a reduction of {reduction.Kwh:N2} kWh from {reduction.BaselineKwh:N2} in {events} ({interval}).{placebo}";
    }
}
