using System.CommandLine;
using System.Text.Json;
using LoadForecast.App.Commands;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.DemandResponse;
using NodaTime;

namespace LoadForecast.App.DemandResponse;

internal sealed class CandidatesCommand : ResponseCommand
{
    private static readonly ProgrammeRules Usual = new(default(ClockWindow));

    private readonly Option<string> _window = Text(
        "--window",
        "17:00-20:00",
        "The local hours in which customers would be called."
    );
    private readonly Option<string> _to = Text("--to", "DATE", "Use no reading from after this local date.");
    private readonly Option<string> _target = Text(
        "--target-kw",
        "KW",
        "Select the fewest customers who could shed this much together."
    );
    private readonly Option<string> _confidence = Text(
        "--confidence",
        "P",
        $"The share of days on which they must. {Usual.Confidence} if not given."
    );
    private readonly Option<string> _share = Text(
        "--shed-share",
        "SHARE",
        $"The share of load above the base that is assumed to be shed. {Usual.ShedShare} if not given."
    );
    private readonly Option<string> _minimum = Text("--min-kw", "KW", "Select no meter with less expected load in the window.");
    private readonly Option<string> _months = Text("--months", "11,12,1,2", "The programme's months. All if not given.");
    private readonly Option<string> _days = Text("--days", "working|off|all", "The programme's days. working if not given.");
    private readonly Option<string> _history = Text(
        "--history",
        "DAYS",
        $"How many past days are judged. {Usual.HistoryDays} if not given."
    );
    private readonly Option<string> _order = Text(
        "--order",
        "ORDER",
        $"What to rank by: {Typed.Choices<CandidateOrder>()}. The first if not given."
    );

    private readonly Option<string[]> _pinned = Several("--pin", "ID", "Meters that must be selected.");
    private readonly Option<string[]> _rejected = Several("--reject", "ID", "Meters that must not be.");

    public CandidatesCommand()
        : base(
            "candidates",
            "Ranks the meters by the firm load that they could shed, and selects the fewest that reach a target.\nExample: loadforecast candidates readings.csv --timezone Europe/London --window 17:00-20:00 --target-kw 50"
        )
    {
        _window.Required = true;
        Array.ForEach<Option>(
            [_window, _to, _target, _confidence, _share, _minimum, _months, _days, _history, _order, _pinned, _rejected],
            Add
        );
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile output = Output(parsed);
        ProgrammeRules rules = Rules(parsed);
        LocalDate? to = Date(parsed, _to);
        CandidateOrder order = Choice<CandidateOrder>(parsed, _order);
        IReadOnlyList<EventTime> events = ListedEvents(parsed);
        Dataset data = ReadData(parsed, cancellation);
        LocalDate latest = data.Calendar[data.Meters.Max(meter => meter.Load.End) - 1].Date;
        LocalDate lastDay = LocalDate.Min(to ?? latest, latest);

        var ranking = Ranking.Of(
            data.KnownAt(data.Calendar.EndOf(lastDay)),
            rules,
            lastDay,
            Spans(events, data),
            OnAllCores(cancellation)
        );
        HashSet<string> pinned = Ids(parsed, _pinned, ranking);
        HashSet<string> rejected = Ids(parsed, _rejected, ranking);
        if (pinned.FirstOrDefault(rejected.Contains) is { } both)
        {
            throw new InputException($"Meter {InputException.Quote(both)} is both pinned and rejected. Keep one of the two.");
        }

        Selection selection = new Selector(ranking.Offers, rules.Confidence, pinned, rejected).Select(rules.TargetKw);
        HashSet<string> selected = [.. selection.MeterIds];
        output.Write(writer =>
            TableCsv.Write(
                writer,
                ResponseTables.CandidateColumns,
                Ranking
                    .Ordered(ranking.Candidates, order)
                    .Select(candidate => ResponseTables.CandidateRow(candidate, selected.Contains(candidate.MeterId), rules))
            )
        );
        foreach (string line in Summary(ranking, selection, rules))
        {
            Console.Error.WriteLine(line);
        }
    }

    private static IEnumerable<string> Summary(Ranking ranking, Selection selection, ProgrammeRules rules)
    {
        yield return $"{Wording.Count(ranking.Candidates.Count, "meter")}, judged on {ranking.Days.Count} days from {ranking.Days[0]:uuuu-MM-dd} to {ranking.Days[^1]:uuuu-MM-dd}. "
            + $"If {rules.ShedShare:0.#%} of the load above the base is shed, their estimated potential on a usual day is {Reasons.Kw(ranking.PotentialKw)}.";
        if (ranking.Note is { } note)
        {
            yield return $"warning: {note}";
        }

        if (ranking.Candidates.Where(candidate => candidate.Obstacle is not null).ToArray() is [var example, ..] barred)
        {
            yield return $"note: {Wording.Count(barred.Length, "meter")} cannot be selected, such as {InputException.Quote(example.MeterId)}. {example.Obstacle}";
        }

        if (selection.Target is { } target)
        {
            yield return $"{(target.IsReached ? "" : "warning: ")}{selection.InWords()}";
        }

        if (selection.Caution is { } caution)
        {
            yield return $"warning: {caution}";
        }
    }

    private static string Spelled(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    private static T Choice<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum
    {
        string text = parsed.GetValue(option) ?? Spelled(default(T));
        return Enum.GetValues<T>().Where(choice => Spelled(choice) == text).ToArray() is [var found]
            ? found
            : throw new InputException(
                $"{option.Name} cannot be {InputException.Quote(text)}. Choose from {Typed.Choices<T>()}."
            );
    }

    private static HashSet<string> Ids(ParseResult parsed, Option<string[]> option, Ranking ranking)
    {
        HashSet<string> ids = [.. parsed.GetValue(option) ?? []];
        return ids.Except(ranking.Candidates.Select(candidate => candidate.MeterId)).FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"{option.Name} names {InputException.Quote(unknown)}, which has no readings. Correct the id."
            )
            : ids;
    }

    private ProgrammeRules Rules(ParseResult parsed)
    {
        double? Number(Option<string> option) =>
            parsed.GetValue(option) is { } text ? Typed.Number<double>(text, option.Name) : null;

        return new ProgrammeRules(ClockWindow.ParseRecurring(parsed.GetValue(_window), _window.Name))
        {
            Months = parsed.GetValue(_months)?.Split(',').Select(month => Typed.Number<int>(month, _months.Name)).ToArray()
                ?? Usual.Months,
            Days = Choice<ProgrammeDays>(parsed, _days),
            MinimumKw = Number(_minimum) ?? Usual.MinimumKw,
            ShedShare = Number(_share) ?? Usual.ShedShare,
            TargetKw = Number(_target),
            Confidence = Number(_confidence) ?? Usual.Confidence,
            HistoryDays = parsed.GetValue(_history) is { } days ? Typed.Number<int>(days, _history.Name) : Usual.HistoryDays,
        };
    }
}
