using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features.Blocks;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Features.Steps;

/// <summary>
/// What the models across meters know of one step to forecast, as a list of named blocks. Load is a multiple of the meter's recent
/// level, so one model serves meters of any size, seen or not.
/// </summary>
internal sealed class StepInputs
{
    /// <summary>How far before a cut-off the lags reach.</summary>
    public const int LagDays = Month + 2;

    private const string Season = "season";
    private const string Habits = "habits";
    private const string RecentHabits = "recent habits";
    private const string Temperature = "temperature";
    private const string Degrees = "degree changes";
    private const string Generation = " generation";

    private readonly string[] _names;

    private StepInputs(WeatherInputs weather, IEnumerable<string> names)
    {
        Weather = weather;
        _names = [.. names];
        Blocks = [.. _names.Select(Block)];
        Columns = Blocks.Sum(block => block.Columns);
    }

    public WeatherInputs Weather { get; }

    public IInputBlock[] Blocks { get; }

    public int Columns { get; }

    /// <summary>How far before a cut-off it reads the load.</summary>
    public int MemoryDays => _names.Contains(Habits) ? HabitInputs.MostDays + 2 : LagDays;

    /// <summary>Whether training spanned enough of a year for the date to mean anything.</summary>
    public bool HasYear => _names.Contains(Season);

    /// <summary>Whether training spanned so little of a year that the model is kept from telling the season.</summary>
    public bool HidesSeason => _names.Contains(RecentHabits);

    /// <summary>The measures that drive the meters' own generation, by their places in <see cref="WeatherInputs.Measures"/>.</summary>
    public int[] Generating =>
        [.. Weather.Others.Where(measure => _names.Contains(NameOf(Weather.Measures[measure]) + Generation))];

    public static StepInputs Fit(FitRequest request)
    {
        var weather = WeatherInputs.OfAny(request.Meters);
        bool mayGenerate = !weather.HasTemperature || request.Meters.Any(meter => new ZeroFloor(meter.Load).At(meter.Cutoff) < 0);
        bool hasYear = request.Meters.Max(meter => meter.Load.Length) > 330 * request.Calendar.StepsPerDay;
        bool isNoisy =
            request.Spec.Horizon != Horizon.Next && !LoadCharacter.IsSmooth(request) && !LoadCharacter.Exports(request.Meters);

        // Part of a year shows the load only rising or only falling. A model that could tell the season, by the temperature or by
        // months of habits, would expect the autumn's rise in spring.
        // Straight lines in daylight and temperature take 2 points off London's April bias, but make 60-day histories worse.
        bool hidesSeason = isNoisy && !hasYear;
        return new StepInputs(
            weather,
            [
                .. Basic(weather, hasYear).Select(name => hidesSeason && name == Temperature ? Degrees : name),
                "lead",
                .. isNoisy ? [hidesSeason ? RecentHabits : Habits] : Array.Empty<string>(),
                .. weather
                    .Measures.Where(measure =>
                        mayGenerate && measure is WeatherMeasure.Wind or WeatherMeasure.Sunshine or WeatherMeasure.Cloud
                    )
                    .Select(measure => NameOf(measure) + Generation),
            ]
        );
    }

    // Version 1 of a fitted model has the basic blocks, and does not list them.
    public static StepInputs Load(StoredReader reader)
    {
        var weather = WeatherInputs.Load(reader);
        return new StepInputs(
            weather,
            reader.Version < 2 ? Basic(weather, reader.ReadBoolean()) : reader.ReadEach(reader.ReadString)
        );
    }

    /// <summary>The size of load that all else is a multiple of: mostly the last four weeks', and in part the last day's.</summary>
    public static float Level(FilledLoad load, int cutoff, int day) =>
        float.Lerp(load.MeanSize(cutoff - (Month * day), cutoff), load.MeanSize(cutoff - day, cutoff), 0.25f);

    public void Save(BinaryWriter writer)
    {
        Weather.Save(writer);
        writer.WriteEach(_names, writer.Write);
    }

    private static string NameOf(WeatherMeasure measure) => measure.ToString().ToLowerInvariant();

    private static string[] Basic(WeatherInputs weather, bool hasYear) =>
        ["load", "calendar", .. hasYear ? [Season] : Array.Empty<string>(), .. weather.Measures.Select(NameOf)];

    private IInputBlock Block(string name)
    {
        int measure = Array.FindIndex(Weather.Measures, each => NameOf(each) == name.Split(' ')[0]);
        return name switch
        {
            "load" => new LoadLags(),
            "calendar" => new CalendarInputs(),
            Season => new SeasonInputs(),
            Habits => new HabitInputs(HabitInputs.MostDays),
            RecentHabits => new HabitInputs(Month),
            "lead" => new LeadInputs(),
            Temperature => new TemperatureInputs(Weather),
            Degrees => new DegreeChanges(Weather),
            _ when measure >= 0 && name.EndsWith(Generation, StringComparison.Ordinal) => new GenerationInputs(Weather, measure),
            _ when measure >= 0 && !name.Contains(' ') => new WeatherLevels(Weather, measure),
            _ => throw new InputException(
                $"This model has inputs of the kind {InputException.Quote(name)}, which this release does not know. Upgrade LoadForecast to open it."
            ),
        };
    }
}
