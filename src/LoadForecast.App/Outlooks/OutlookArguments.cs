using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;

namespace LoadForecast.App.Outlooks;

/// <summary>The options that say what is asked of an outlook.</summary>
internal sealed class OutlookArguments
{
    private const string ScenarioKeys = "weather, winter, summer, segment, customers, solar, from";

    private readonly Option<string> _from = Of<string>(
        "--from",
        "MONTH",
        "The first month, such as 2027-03. The one after the readings if not given. Later readings only score it."
    );
    private readonly Option<string> _months = Of<string>(
        "--months",
        "N",
        $"How many months, from 1 to {OutlookTerms.MostMonths}. 12 if not given."
    );
    private readonly Option<string> _segments = Of<string>(
        "--segments",
        "ATTRIBUTE",
        "The attribute that divides the book. If not given, segment where the meters have it."
    );
    private readonly Option<string> _peak = Of<string>(
        "--peak",
        "HOURS",
        $"The peak hours. '{PeakHours.Usual}' if not given. It may list several times, and end in 'except holidays'."
    );
    private readonly Option<string[]> _renewal = Of<string[]>(
        "--renewal",
        "[SEGMENT=]PERCENT",
        "How many contracts are renewed for a year when they end. None if not given. May be repeated."
    );
    private readonly Option<string[]> _growth = Of<string[]>(
        "--growth",
        "[SEGMENT=]PERCENT",
        "By how much new customers enlarge the book in a year. May be repeated."
    );
    private readonly Option<string[]> _scenarios = Of<string[]>(
        "--scenario",
        "NAME:KEY=VALUE,...",
        $"A scenario, such as 'Cold:winter=-2'. The keys are {ScenarioKeys}. May be repeated."
    );
    private readonly Option<string[]> _hedges = Of<string[]>(
        "--hedge",
        "base|peak:MONTHS:MW",
        "A block that is already bought, such as base:2027-01/2027-12:2.5. May be repeated."
    );
    private readonly Option<string> _seed = Of<string>("--seed", "N", "The same seed gives the same outlook. 0 if not given.");

    public Option[] Options => [_from, _months, _segments, _peak, _renewal, _growth, _scenarios, _hedges, _seed];

    public OutlookTerms Terms(ParseResult parsed)
    {
        Dictionary<string, double> renewal = BySegment(parsed, _renewal);
        Dictionary<string, double> growth = BySegment(parsed, _growth);
        double Own(Dictionary<string, double> percents, string segment) =>
            percents.GetValueOrDefault(segment, percents.GetValueOrDefault(""));
        return new OutlookTerms
        {
            From = Month.Parse(parsed.GetValue(_from), _from.Name),
            Months = Typed.OptionalNumber(parsed.GetValue(_months), _months.Name) ?? OutlookTerms.UsualMonths,
            Segments = parsed.GetValue(_segments),
            Peak = parsed.GetValue(_peak) ?? PeakHours.Usual,
            Plans =
            [
                .. renewal
                    .Keys.Union(growth.Keys, StringComparer.OrdinalIgnoreCase)
                    .Select(segment => new SegmentPlan(segment, Own(renewal, segment), Own(growth, segment))),
            ],
            Scenarios = [.. (parsed.GetValue(_scenarios) ?? []).Select(ScenarioOf)],
            Seed = Typed.Number<int>(parsed.GetValue(_seed), _seed.Name),
        };
    }

    public Hedge[] Hedges(ParseResult parsed) => [.. (parsed.GetValue(_hedges) ?? []).Select(HedgeOf)];

    private static Option<T> Of<T>(string name, string value, string help) => new(name) { Description = help, HelpName = value };

    private static double Number(string text, string name) =>
        text.Trim().TrimEnd('%') is [_, ..] digits
            ? Typed.Number<double>(digits, name)
            : throw new InputException($"{name} has no value. Give a number, like 1.5.");

    // The empty name is for all the other segments.
    private static Dictionary<string, double> BySegment(ParseResult parsed, Option<string[]> option)
    {
        Dictionary<string, double> percents = new(StringComparer.OrdinalIgnoreCase);
        foreach (string text in parsed.GetValue(option) ?? [])
        {
            int sign = text.LastIndexOf('=');
            percents[text[..Math.Max(sign, 0)].Trim()] = Number(text[(sign + 1)..], option.Name);
        }

        return percents;
    }

    private Scenario ScenarioOf(string text)
    {
        InputException Malformed() =>
            new(
                $"{_scenarios.Name} cannot be {InputException.Quote(text)}. Write it like 'Cold:winter=-2,customers=5', with the keys {ScenarioKeys}."
            );
        return text.Split(':', 2) is not [var name, var changes] ? throw Malformed()
            : changes.Split(',').CountBy(change => change.Split('=')[0].Trim()).Any(key => key.Value > 1)
                ? throw new InputException($"{_scenarios.Name} {InputException.Quote(text)} has a key twice. Give each once.")
            : changes
                .Split(',')
                .Aggregate(new Scenario(name), (scenario, change) => change.Split('=', 2, StringSplitOptions.TrimEntries) switch
                    {
                        ["weather", var year] => scenario with { WeatherYear = Typed.Number<int>(year, "A scenario's weather") },
                        ["winter", var degrees] => scenario with { WinterC = Number(degrees, "A scenario's winter") },
                        ["summer", var degrees] => scenario with { SummerC = Number(degrees, "A scenario's summer") },
                        ["segment", var segment] => scenario with { Segment = segment },
                        ["customers", var percent] => scenario with
                        {
                            CustomersPercent = Number(percent, "A scenario's customers"),
                        },
                        ["solar", var kw] => scenario with { SolarKw = Number(kw, "A scenario's solar") },
                        ["from", var month] => scenario with { From = Month.Parse(month, "A scenario's from") },
                        _ => throw Malformed(),
                    });
    }

    private Hedge HedgeOf(string text) =>
        text.Split(':') is [var product, var months, var mw]
        && months.Split('/') is { Length: <= 2 } ends
        && (Month.Parse(ends[0], "A block's first month"), Month.Parse(ends[^1], "A block's last month")) is ({ } first, { } last)
            ? new Hedge(
                Typed.Choice<HedgeProduct>(product, "A block's product")!.Value,
                first,
                last,
                Number(mw, "A block's MW")
            ).Checked()
            : throw new InputException(
                $"{_hedges.Name} cannot be {InputException.Quote(text)}. Write it like base:2027-01/2027-12:2.5 or peak:2027-01:1."
            );
}
