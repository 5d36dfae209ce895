using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Portal.Runs;

public enum MeterScope
{
    All,
    Sample,
    Attribute,
    Listed,
}

/// <summary>The new-run form's fields, as they were typed.</summary>
public sealed class RunForm
{
    public RunForm(RunInputs inputs)
    {
        Inputs = inputs;
        Conditions = new ConditionsChoice(inputs);
        if (inputs.FirstDay < inputs.LastDay)
        {
            var atGate = new ForecastSpec(
                Forecasting.Contract.Horizon.Day,
                IssueTime: inputs.Portfolio.GateClosure ?? ClockTime.UsualGateClosure
            );
            Split split = inputs.ForecastCover.Narrowed(atGate, Split.Choose(inputs.FirstDay, inputs.LastDay));
            TrainFrom = Write(split.TrainFrom);
            TestFrom = Write(split.TestFrom);
            TestTo = Write(split.TestTo);
        }
    }

    public RunInputs Inputs { get; }

    public List<EntryChoice> Entries { get; } = [];

    /// <summary>The one that the entries started from, if any.</summary>
    public RunTemplate? Template => Inputs.Catalogue.Templates.FirstOrDefault(template => template.Id == TemplateId);

    public string? TemplateId { get; set; }

    /// <summary>The name of the saved grouping that new entries get, or empty.</summary>
    public string Grouping { get; set; } = "";

    public HorizonChoice Horizon { get; } = new();

    public ConditionsChoice Conditions { get; }

    public ScoreLevel RanksOn { get; set; }

    public string Name { get; set; } = "";

    public string TrainFrom { get; set; } = "";

    public string TestFrom { get; set; } = "";

    public string TestTo { get; set; } = "";

    public string RetrainEveryDays { get; set; } = "";

    public string Seed { get; set; } = "0";

    public MeterScope Scope { get; set; }

    public string SampleSize { get; set; } = "50";

    public string Attribute { get; set; } = "";

    public string AttributeValue { get; set; } = "";

    /// <summary>One to a line.</summary>
    public string MeterIds { get; set; } = "";

    public string[] ListedIds =>
        [.. MeterIds.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Distinct()];

    public static string Write(LocalDate? day) => day is { } known ? LocalDatePattern.Iso.Format(known) : "";

    public void Start(RunTemplate template)
    {
        if (template.IsOfPaper)
        {
            (Conditions.Name, RanksOn) = (NamedConditions.Papers, ScoreLevel.Meters);
        }
        else if (Template is { IsOfPaper: true })
        {
            (Conditions.Name, RanksOn) = (NamedConditions.GateClosure, ScoreLevel.Total);
        }

        TemplateId = template.Id;
        if (template.Horizon is { } horizon)
        {
            Horizon.Set(horizon);
        }

        Entries.Clear();
        foreach (TemplateEntry entry in template.Entries)
        {
            Add(EntryChoice.Of(Inputs.Catalogue.Describe(entry.Model), entry));
        }
    }

    public void Add(EntryChoice entry)
    {
        entry.SavedGrouping = entry.IsUngrouped ? Grouping : "";
        Entries.Add(entry);
    }

    /// <summary>Starts the test after the days that shaped its grouping, if any are left.</summary>
    public void FitToGrouping()
    {
        RunRequest run = ReadConditions();
        if (
            Inputs.FirstFairDay(Grouping, new ForecastSpec(run.Horizon, run.DelayHours, run.IssueTime)) is { } fair
            && fair > run.TestFrom
            && fair <= run.TestTo
        )
        {
            TestFrom = Write(fair);
        }
    }

    public bool Tests(RunRequest run) => (TestFrom, TestTo) == (Write(run.TestFrom), Write(run.TestTo));

    public void TakeDays(RunRequest run) =>
        (TrainFrom, TestFrom, TestTo) = (Write(run.TrainFrom), Write(run.TestFrom), Write(run.TestTo));

    /// <summary>A run with as many test days at the end of today's readings, or with the usual ones if they are too few for that.</summary>
    public RunRequest OnLatestDays(RunRequest run)
    {
        LocalDate trainFrom = LocalDate.Max(run.TrainFrom!.Value, Inputs.FirstDay);
        LocalDate testFrom = Inputs.LastDay.PlusDays(-Period.DaysBetween(run.TestFrom!.Value, run.TestTo!.Value));
        Split split =
            testFrom > trainFrom ? new(trainFrom, testFrom, Inputs.LastDay) : Split.Choose(Inputs.FirstDay, Inputs.LastDay);
        return run with { TrainFrom = split.TrainFrom, TestFrom = split.TestFrom, TestTo = split.TestTo };
    }

    public void Copy(RunRequest run)
    {
        Horizon.Set(run.Horizon);
        Conditions.Copy(run);
        TakeDays(run);
        RetrainEveryDays = $"{run.RetrainEveryDays}";
        (RanksOn, Seed) = (run.RanksOn, run.Seed.ToString(CultureInfo.InvariantCulture));
        Name = $"Copy of {run.Name}" is { Length: <= Run.LongestName } name ? name : "";

        // The API can combine ways to choose meters. The form has one at a time, so it lists the meters that they came to.
        MeterSelection meters =
            new object?[] { run.Meters.Sample, run.Meters.Attribute, run.Meters.Ids }.Count(way => way is not null) > 1
                ? new() { Ids = [.. run.Meters.Of(Inputs.Meters, run.Seed).Select(meter => meter.Id)] }
                : run.Meters;
        Scope =
            meters.Sample is not null ? MeterScope.Sample
            : meters.Attribute is not null ? MeterScope.Attribute
            : meters.Ids is not null ? MeterScope.Listed
            : MeterScope.All;
        SampleSize = meters.Sample?.ToString(CultureInfo.InvariantCulture) ?? SampleSize;
        (Attribute, AttributeValue, MeterIds) = (meters.Attribute ?? "", meters.Value ?? "", string.Join('\n', meters.Ids ?? []));
        Entries.AddRange(run.Entries.Select(entry => EntryChoice.Of(Inputs.Catalogue.Describe(entry.Model), entry)));
    }

    public Split ReadSplit() =>
        Split.Choose(
            Inputs.FirstDay,
            Inputs.LastDay,
            Typed.Date(TrainFrom, "Train from"),
            Typed.Date(TestFrom, "Test from"),
            Typed.Date(TestTo, "Test to")
        );

    /// <summary>The horizon, the days and the conditions, which can be shown whatever is wrong with the rest.</summary>
    public RunRequest ReadConditions()
    {
        Split split = ReadSplit();
        var request = new RunRequest(Horizon.Read(), [])
        {
            TrainFrom = split.TrainFrom,
            TestFrom = split.TestFrom,
            TestTo = split.TestTo,
        };
        return Conditions.Read(request.Horizon).Apply(request, Inputs);
    }

    public RunRequest ToRequest() =>
        ReadConditions() with
        {
            Entries = [.. Entries.SelectMany(entry => entry.Requests())],
            Name = Name,
            Meters = Scope switch
            {
                MeterScope.Sample => new() { Sample = Typed.Number<int>(SampleSize, "The sample's size") },
                MeterScope.Attribute => new() { Attribute = Attribute, Value = AttributeValue },
                MeterScope.Listed => new() { Ids = ListedIds },
                _ => MeterSelection.All,
            },
            RanksOn = RanksOn,
            RetrainEveryDays = Typed.OptionalNumber(RetrainEveryDays, "Days between retrainings"),
            Seed = Typed.Number<int>(Seed, "The random start"),
        };
}
