using System.CommandLine;
using LoadForecast.App.Commands;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.DemandResponse;

namespace LoadForecast.App.DemandResponse;

internal sealed class BaselineCommand : ResponseCommand
{
    private readonly Option<string> _method = Text(
        "--method",
        "ID",
        $"{string.Join(", ", BaselineMethod.All.Select(method => method.Id))}, or {BaselineMethod.Recommended}, which tests them all and is the default."
    );
    private readonly Option<string> _only = Text(
        "--only",
        "LABEL",
        "Of the file's events, measure those with this label. The others' days are still skipped."
    );
    private readonly Option<string> _details = Text(
        "--details",
        "CSV",
        "Also write each customer's reduction, interval, placebo scores and days, by each method tested."
    );

    private readonly Option<string[]> _event = Several(
        "--event",
        "2013-07-10T14:00/16:00",
        "An event in local time. May be repeated."
    );
    private readonly Option<string[]> _participants = Several(
        "--participants",
        "ID|ATTRIBUTE=VALUE",
        "The meters that were called. The rest are the controls. All if not given."
    );
    private readonly Option<string[]> _settings = Several(
        "--set",
        "KEY=VALUE",
        "A parameter; 'loadforecast baselines' lists them. May be repeated."
    );

    public BaselineCommand()
        : base(
            "baseline",
            "Measures events: what each meter would have used, what it used, and the reduction, in kWh.\nExample: loadforecast baseline readings.csv --timezone Europe/London --method caiso-10-in-10 --event 2013-07-10T14:00/16:00"
        ) => Array.ForEach<Option>([_method, _event, _only, _participants, _settings, _details], Add);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile output = Output(parsed);
        OutputFile? details = parsed.GetValue(_details) is { } path
            ? new(path, Inputs(parsed).Append(parsed.GetValue(Out) ?? ""))
            : null;
        IReadOnlyList<BaselineMethod> methods = BaselineMethod.For(parsed.GetValue(_method) ?? BaselineMethod.Recommended);
        BaselineSettings settings = Settings(parsed, methods);
        (EventTime[] known, EventTime[] wanted) = Events(parsed);
        Dataset data = ReadData(parsed, cancellation).InHindsight();
        HashSet<string> called = Called(parsed, data, methods);
        EventSpan[] all = Spans(known, data);
        EventSpan[] spans = Spans(wanted, data);
        if (!spans.Any(span => span.Overlaps(data.First, data.End + data.Calendar.StepsPerDay)))
        {
            throw new InputException(
                $"The readings run from {data.FirstDay:uuuu-MM-dd} to {data.LastDay:uuuu-MM-dd}, and no event lies in that time. Check the dates."
            );
        }

        StudiedEvent[] events = OnAllCores(cancellation)
            .Map(spans, (span, work) => StudiedEvent.Of(data, span, all, called, methods, settings, work));
        string method = Recommendation.Among(events.SelectMany(studied => studied.Totals), settings.MostBias);
        MeterOutcome[] outcomes = [.. events.SelectMany(studied => studied.Meters).Where(outcome => outcome.Method == method)];
        if (outcomes.All(outcome => outcome.Baseline.Problem is not null))
        {
            throw new InputException(
                $"{method} gives no baseline for any meter. For {InputException.Quote(outcomes[0].MeterId)}: {outcomes[0].Problem} Supply more data, or choose another method."
            );
        }

        TimeGrid grid = data.Calendar.Grid;
        var rows = events
            .SelectMany(studied => studied.Meters, (studied, outcome) => (studied.Span, Outcome: outcome))
            .OrderBy(row => row.Outcome.MeterId, StringComparer.Ordinal);
        details?.Write(writer =>
            TableCsv.Write(
                writer,
                ResponseTables.OutcomeColumns,
                rows.Select(row => ResponseTables.OutcomeRow(row.Outcome, row.Span, grid))
            )
        );
        output.Write(writer =>
            TableCsv.Write(
                writer,
                ResponseTables.IntervalColumns,
                rows.Where(row => row.Outcome.Method == method)
                    .SelectMany(row => ResponseTables.IntervalRows(row.Outcome, row.Span, grid))
            )
        );
        foreach (string line in EventSummary.Of(events, method))
        {
            Console.Error.WriteLine(line);
        }
    }

    private BaselineSettings Settings(ParseResult parsed, IReadOnlyList<BaselineMethod> methods)
    {
        Dictionary<string, string> settings = [];
        foreach (string setting in parsed.GetValue(_settings) ?? [])
        {
            if (setting.Split('=', 2) is not [var key, var value])
            {
                throw new InputException(
                    $"The setting {InputException.Quote(setting)} has no value. Write it like look_back=30."
                );
            }

            bool isGeneral = key.Contains('.') || BaselineSettings.PlaceboOptions.Any(option => option.Name == key);
            settings[methods is [var only] && !isGeneral ? $"{only.Id}.{key}" : key] = value;
        }

        return new BaselineSettings(settings);
    }

    // With --event, a file only says which other days to skip, unless --only picks from it.
    private (EventTime[] Known, EventTime[] Wanted) Events(ParseResult parsed)
    {
        EventTime[] named = [.. (parsed.GetValue(_event) ?? []).Select(text => EventTime.Parse(text, Zone(parsed)))];
        IReadOnlyList<EventTime> listed = ListedEvents(parsed);
        string? label = parsed.GetValue(_only);
        IEnumerable<EventTime> picked = listed.Where(time => label is null ? named is [] : time.Label == label);
        EventTime[] wanted = [.. named.Concat(picked).DistinctBy(time => (time.Start, time.End))];
        if (wanted is [])
        {
            throw new InputException(
                label is null
                    ? "There is no event to measure. Add --event 2013-07-10T14:00/16:00, or --events FILE."
                    : $"No event has the label {InputException.Quote(label)}. Check --only against the file of --events."
            );
        }

        return ([.. named.Concat(listed).DistinctBy(time => (time.Start, time.End))], wanted);
    }

    private HashSet<string> Called(ParseResult parsed, Dataset data, IReadOnlyList<BaselineMethod> methods)
    {
        HashSet<string> called = Participants.Among(data.Meters, parsed.GetValue(_participants) ?? []);
        return called.Count == data.Meters.Count && methods is [var only] && only == BaselineMethod.Controls
            ? throw new InputException(
                "A control group needs meters that were not called. Name those that were with --participants."
            )
            : called;
    }
}
