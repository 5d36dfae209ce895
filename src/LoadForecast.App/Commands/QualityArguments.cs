using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.App.Commands;

/// <summary>What the user says of abnormal and suspect readings, and what the user is told of them.</summary>
internal sealed class QualityArguments
{
    private const int MostIncidentsShown = 10;

    private readonly Option<string[]> _exclude = new("--exclude")
    {
        Description =
            "Abnormal local days, such as a blackout, which neither train a model nor serve as its lags. May be repeated.",
        HelpName = "FROM/TO",
    };
    private readonly Option<string[]> _accept = new("--accept")
    {
        Description = "Local days whose readings are real, however suspect they look. May be repeated.",
        HelpName = "FROM/TO",
    };

    public Option[] Options => [_exclude, _accept];

    /// <summary>Returns the step that screens the meters, so that a mistyped date is refused before any file is read.</summary>
    public Action<Meter[], LocalCalendar> Read(ParseResult parsed)
    {
        DateInterval[] Days(Option<string[]> option) =>
            [.. (parsed.GetValue(option) ?? []).Select(text => Typed.Days(text, option.Name))];
        DateInterval[] excluded = Days(_exclude);
        DateInterval[] accepted = Days(_accept);
        return (meters, calendar) =>
        {
            var rulings = new Rulings(
                [.. excluded.Select(days => StepRange.Of(days, calendar))],
                [.. accepted.Select(days => new Acceptance(StepRange.Of(days, calendar)))],
                calendar.Grid.StepAt(SystemClock.Instance.GetCurrentInstant())
            )
            {
                Zone = calendar.Zone,
            };
            Plausibility.Screen(meters, calendar.Grid, rulings);
            if (excluded is not [] && meters.All(meter => meter.Load.IsEmpty))
            {
                throw new InputException($"{_exclude.Name} leaves no readings. Exclude fewer days.");
            }

            Tell(meters, calendar, excluded is not []);
        };
    }

    private void Tell(Meter[] meters, LocalCalendar calendar, bool excludes)
    {
        if (excludes)
        {
            Console.Error.WriteLine(
                $"note: {_exclude.Name} leaves out {Wording.Count(AbnormalReadings.Count(meters), "reading")}."
            );
        }

        IReadOnlyList<Incident> incidents = IncidentTally.Of(meters, calendar);
        foreach (Incident incident in incidents.Take(MostIncidentsShown))
        {
            string subject = incident.Meters == 1 ? "The meter" : "One meter";
            Console.Error.WriteLine(
                $"warning: Held back {incident.InWords}. {subject} is {InputException.Quote(incident.Examples[0])}. "
                    + $"If that is real load, add {_accept.Name} {incident.FirstDay:O}/{incident.LastDay:O}."
            );
        }

        if (incidents.Skip(MostIncidentsShown).Sum(incident => incident.Readings) is > 0 and var earlier)
        {
            Console.Error.WriteLine($"warning: Held back {Wording.Count(earlier, "more suspect reading")}.");
        }
    }
}
