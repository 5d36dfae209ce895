using System.Numerics;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features.Blocks;

namespace LoadForecast.Models.Features.Steps;

/// <summary>Turns meters into examples of <see cref="StepInputs"/>, one for each step and origin.</summary>
/// <param name="KnowsLateReadings">Whether its model has learnt the longer leads that late readings give.</param>
internal sealed record StepEncoder(GroupScales Scales, StepInputs Inputs, ForecastSpec Spec, bool KnowsLateReadings)
{
    public static readonly OptionSpec Samples = OptionSpec.Integer(
        "samples",
        1_000_000,
        100,
        10_000_000,
        "Most readings to learn from. A larger group gives a random draw."
    );

    // Beyond this many times its recent level, a reading would rule the loss.
    private const float LargestTarget = 40;

    // The level of an empty site, as a share of its usual size. At zero, its intervals could never open again.
    private const float LowestLevel = 0.01f;

    private const float HalfLifeYears = 3;

    // Late readings are the exception, and their larger errors must not shape the model.
    private const float WeightOfLate = 0.5f;

    private readonly float _typicalUnit = Scales.All.Average(scale => scale.Unit);

    /// <summary>Room for <see cref="IExtraInputs"/>.</summary>
    public int ExtraColumns { get; init; }

    public int Columns => Inputs.Columns + ExtraColumns + StepColumns.Count;

    public static StepEncoder Fit(FitRequest request) =>
        new(GroupScales.Fit(request.Meters, Scaling.Size), StepInputs.Fit(request), request.Spec, request.ServesLateReadings);

    public static StepEncoder Load(StoredReader reader, ForecastSpec spec) =>
        new(GroupScales.Load(reader), StepInputs.Load(reader), spec, reader.Version >= 2 && reader.ReadBoolean());

    public void Save(BinaryWriter writer)
    {
        Scales.Save(writer);
        Inputs.Save(writer);
        writer.Write(KnowsLateReadings);
    }

    /// <summary>A seeded draw of the measured steps, each as an origin would have forecast it. A step counts as much as its meter is large.</summary>
    public Examples Draw(FitRequest request, Func<MeterHistory, IExtraInputs?>? extraOf = null)
    {
        double share =
            (double)request.Options.Integer(Samples)
            / TrainingLeads.PerReading(Spec.Horizon)
            / request.Meters.Sum(meter => (long)meter.Load.CountMeasured());
        var leads = new TrainingLeads(request);
        (Origin, int)[][] drawn =
        [
            .. request.Meters.Select(meter =>
                StepsOf(meter, leads, new Random(Seeds.For(request.Seed, meter.Id)), share).ToArray()
            ),
        ];
        var examples = new Examples(Columns, drawn.Sum(steps => steps.Length));
        var firsts = new int[drawn.Length];
        for (int meter = 1; meter < drawn.Length; meter++)
        {
            firsts[meter] = firsts[meter - 1] + drawn[meter - 1].Length;
        }

        request.Work.Map([.. request.Meters.Index()], (meter, _) =>
            Fill(examples, firsts[meter.Index], meter.Item, drawn[meter.Index], extraOf?.Invoke(meter.Item))
        );
        StepColumns.NormaliseWeights(examples);
        return examples;
    }

    /// <summary>The requests at leads that its model has learnt. To one that knows no late readings, they are a gap.</summary>
    public IReadOnlyList<ForecastRequest> Served(IReadOnlyList<ForecastRequest> requests) =>
        KnowsLateReadings
            ? requests
            :
            [
                .. requests.Select(request =>
                    request with
                    {
                        Meter = request.Meter.AtDueCutoff(),
                        Origin = request.Origin with { Cutoff = request.Origin.DueCutoff, Late = 0 },
                    }
                ),
            ];

    /// <summary>An example for each step of each request, in order.</summary>
    public Examples Encode(IReadOnlyList<ForecastRequest> requests, IExtraInputs? extra = null)
    {
        var examples = new Examples(Columns, requests.Sum(request => request.Origin.Length));
        int at = 0;
        foreach (ForecastRequest[] together in Scales.OfOneScale(Served(requests)))
        {
            int from =
                together.Min(request => request.Origin.Cutoff) - (Inputs.MemoryDays * together[0].Meter.Calendar.StepsPerDay);
            (Scale scale, FilledLoad load) = Prepare(together.MaxBy(request => request.Origin.Cutoff)!.Meter, from);
            foreach (ForecastRequest request in together)
            {
                for (int step = request.Origin.Start; step < request.Origin.End; step++)
                {
                    Encode(request, scale, load, extra, step, examples[at++]);
                }
            }
        }

        return examples;
    }

    private IEnumerable<(Origin, int)> StepsOf(MeterHistory meter, TrainingLeads leads, Random random, double share)
    {
        Scale scale = Scales.Of(meter);
        foreach (Origin origin in leads.Of(meter, random))
        {
            for (int step = origin.Start; step < origin.End; step++)
            {
                if (scale.IsPlausible(meter.Load[step]) && random.NextDouble() < share)
                {
                    yield return (origin, step);
                }
            }
        }
    }

    private int Fill(Examples examples, int first, MeterHistory meter, (Origin, int)[] steps, IExtraInputs? extra)
    {
        (Scale scale, FilledLoad load) = Prepare(meter, meter.Load.First);
        ForecastRequest? request = null;
        foreach ((int i, (Origin origin, int step)) in steps.Index())
        {
            request = origin == request?.Origin ? request : new ForecastRequest(meter, origin, new ModelState());
            Span<float> example = examples[first + i];
            Encode(request, scale, load, extra, step, example);
            float unit = example[StepColumns.Unit],
                years = (meter.Cutoff - step) / (365f * meter.Calendar.StepsPerDay);
            example[StepColumns.Target] = Math.Clamp((meter.Load[step] - scale.Offset) / unit, -LargestTarget, LargestTarget);
            example[StepColumns.Weight] = unit * MathF.Pow(0.5f, years / HalfLifeYears) * (origin.Late > 0 ? WeightOfLate : 1);
        }

        return steps.Length;
    }

    private (Scale Scale, FilledLoad Load) Prepare(MeterHistory meter, int from)
    {
        Scale scale = Scales.Of(meter);
        return (scale, new FilledLoad(meter, from, scale, kwh => kwh - scale.Offset));
    }

    private int LeadOf(Origin origin, int step, LocalCalendar calendar)
    {
        int due = origin.Cutoff + Spec.DelaySteps(calendar.Grid);
        return Math.Max(
            Spec.Horizon.IsInDays ? (int)Math.Round((double)(calendar[step].DayStart - due) / calendar.StepsPerDay) : step - due,
            0
        );
    }

    private void Encode(ForecastRequest request, Scale scale, FilledLoad load, IExtraInputs? extra, int step, Span<float> example)
    {
        LocalCalendar calendar = request.Meter.Calendar;
        float level = Math.Max(StepInputs.Level(load, request.Origin.Cutoff, calendar.StepsPerDay), LowestLevel * scale.Unit);
        int lead = LeadOf(request.Origin, step, calendar);
        Inputs.Encode(new StepTarget(request, step, load, level, MathF.Log((level / _typicalUnit) + 0.01f), lead), example);
        (example[StepColumns.Slot], example[StepColumns.Weekday], example[StepColumns.Meter]) = (
            calendar[step].Slot,
            request.DayAt(step).Weekday,
            Scales.IndexOf(request.Meter)
        );
        (example[StepColumns.Offset], example[StepColumns.Unit]) = (scale.Offset, level);
        example[StepColumns.LeadBand] = lead == 0 ? 0 : 1 + BitOperations.Log2((uint)lead);
        if (extra is not null)
        {
            example[StepColumns.Anchor] =
                (extra.Encode(request, step, example.Slice(Inputs.Columns, ExtraColumns)) - scale.Offset) / level;
        }
    }
}
