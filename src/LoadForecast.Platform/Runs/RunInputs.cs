using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using NodaTime;

namespace LoadForecast.Platform.Runs;

/// <summary>All that a run is judged on before it starts. A form loads it once, and then previews each change at no cost.</summary>
public sealed class RunInputs
{
    public const int MostEntries = 30;

    /// <summary>A year of weekly fits. Scoring holds all of an entry's in memory.</summary>
    public const int MostFits = 53;

    public required ModelCatalogue Catalogue { get; init; }

    public required Portfolio Portfolio { get; init; }

    public required DataVersion Data { get; init; }

    /// <summary>With their attributes, but without their readings.</summary>
    public required IReadOnlyList<Meter> Meters { get; init; }

    /// <summary>The names of those attributes.</summary>
    public IReadOnlyList<string> Attributes => field ??= Meter.AttributeNames(Meters);

    public required WeatherArchive Weather { get; init; }

    public WeatherForecastCover ForecastCover => field ??= new(Weather, Calendar);

    public required ReadingArrivals Arrivals { get; init; }

    public required IReadOnlyList<SavedGrouping> Groupings { get; init; }

    /// <summary>For the models that the tenant has trained lately: the time that they took by the time that they declare.</summary>
    public required IReadOnlyDictionary<string, double> Paces { get; init; }

    /// <summary>By horizon, the days between retrainings of each deployment that has a schedule.</summary>
    public required IReadOnlyDictionary<Horizon, int> LiveRetraining { get; init; }

    public LocalDate FirstDay => LocalDate.FromDateOnly(Data.FirstDay!.Value);

    public LocalDate LastDay => LocalDate.FromDateOnly(Data.LastDay!.Value);

    internal LocalCalendar Calendar => field ??= new(Data.Grid!.Value, TimeZones.Named(Portfolio.TimeZone));

    /// <summary>Throws an <see cref="InputException"/> for a request that cannot work.</summary>
    public RunPreview Preview(RunRequest request)
    {
        if (request.Entries.Count is 0 or > MostEntries)
        {
            throw new InputException(
                $"A run compares from 1 to {MostEntries} models, and this one has {request.Entries.Count}. Each value of a sweep counts as one."
            );
        }

        if (!string.IsNullOrWhiteSpace(request.Name))
        {
            Typed.Name(request.Name, "the run", Run.LongestName);
        }

        if (request is { IssueTime: not null, Horizon: { IsInDays: false, IsLong: false } })
        {
            throw new InputException(
                "A forecast of hours or of the next interval is issued at its origin. Leave the issue time out, or choose a horizon of days."
            );
        }

        var split = Split.Choose(FirstDay, LastDay, request.TrainFrom, request.TestFrom, request.TestTo, request.Horizon);
        var spec = new ForecastSpec(request.Horizon, request.DelayHours, request.IssueTime, Data.Channel);
        if (spec.EffectiveDelayHours >= 24 * split.TrainingDays)
        {
            throw new InputException(
                $"A delay of {spec.EffectiveDelayHours} hours hides all of the {Wording.Count(split.TrainingDays, "training day")}. Shorten it, or start the test later."
            );
        }

        var schedule = new RetrainingSchedule(split, request.RetrainEveryDays);
        if (schedule.Fits > MostFits)
        {
            throw new InputException(
                $"That would fit each model {schedule.Fits} times, and a run allows {MostFits}. Retrain less often, or shorten the test."
            );
        }

        Meter[] meters = request.Meters.Of(Meters, request.Seed);
        Entry[] entries = [.. request.Entries.Select(entry => Catalogue.Entry(entry.Model, request.Horizon, entry.Settings))];
        EntryPreview[] previews =
        [
            .. request.Entries.Zip(entries, (asked, entry) => Preview(asked, entry, schedule, spec, meters)),
        ];
        var preview = new RunPreview(split, meters.Length, previews, []);
        return preview with { Warnings = [.. new RunWarnings(this, spec, request.TargetWeather, preview, entries).All()] };
    }

    /// <summary>The earliest day on which a test with this saved grouping may start. Null if any will do.</summary>
    public LocalDate? FirstFairDay(string grouping, ForecastSpec spec) =>
        Groupings.FirstOrDefault(saved => saved.Name == grouping)?.SawLoadUntil is { } saw
            ? LocalDate.FromDateOnly(saw).PlusDays(DaysBack(spec))
            : null;

    // From an origin to the last day that is wholly known.
    private static int DaysBack(ForecastSpec spec) => 1 + (int)Math.Ceiling(spec.EffectiveDelayHours / 24);

    private static int CountValues(EntryRequest asked, Entry entry, OptionSpec<string> option, Meter[] meters)
    {
        string attribute = entry.Options.Get(option);
        if (meters.Any(meter => meter.Attributes.ContainsKey(attribute)))
        {
            return meters.DistinctBy(meter => meter.Attributes.GetValueOrDefault(attribute)).Count();
        }

        string[] known = Meter.AttributeNames(meters);
        throw new InputException(
            known.Length == 0
                ? $"{asked.Title} needs meter attributes, and the meters have none. Upload a file of attributes first."
                : $"{asked.Title} needs an attribute that the meters have. Set its option '{ModelWords.Option(option.Name)}' to one of {InputException.Printable(string.Join(", ", known))}."
        );
    }

    private EntryPreview Preview(EntryRequest asked, Entry entry, RetrainingSchedule schedule, ForecastSpec spec, Meter[] meters)
    {
        if (entry.Options.Get(CommonOptions.Segments) != "")
        {
            CountValues(asked, entry, CommonOptions.Segments, meters);
        }

        SavedGrouping? saved = asked.SavedGrouping is { } name ? Saved(name, entry, schedule.Split, spec) : null;
        bool byAttribute = entry.Model.Learns && entry.Options.Get(CommonOptions.Grouping) == GroupingKind.Attribute;
        int namedGroups = saved?.Groups ?? (byAttribute ? CountValues(asked, entry, CommonOptions.Attribute, meters) : 0);
        var cost = EntryCost.Of(entry, spec.Horizon, schedule, meters.Length, Data.Grid!.Value.StepsPerDay, namedGroups);
        double pace = entry.UsesPaths(spec.Horizon) ? 1 : Paces.GetValueOrDefault(asked.Model, 1);
        return new EntryPreview(
            asked,
            cost with
            {
                Training = pace * cost.Training,
                Scoring = pace * cost.Scoring,
            },
            pace,
            saved?.Id
        );
    }

    private SavedGrouping Saved(string name, Entry entry, Split split, ForecastSpec spec)
    {
        string quoted = InputException.Quote(name);
        DateOnly lastKnown = split.TestFrom.PlusDays(-DaysBack(spec)).ToDateOnly();
        return Groupings.FirstOrDefault(grouping => grouping.Name == name) switch
        {
            _ when !entry.Model.Learns => throw new InputException(
                $"{ModelWords.Model(entry.Model.Id)} learns nothing that meters could share. Leave its grouping out."
            ),
            null => throw new InputException(
                $"This portfolio has no saved grouping {quoted}. Choose another in the options of {ModelWords.Model(entry.Model.Id)}."
            ),
            { SawLoadUntil: { } saw } when saw > lastKnown => throw new InputException(
                $"The grouping {quoted} was made from readings up to {saw:O}, but the first forecast may know only those up to {lastKnown:O}. "
                    + "Start the test later, or make the grouping again from earlier days."
            ),
            var saved => saved,
        };
    }
}
