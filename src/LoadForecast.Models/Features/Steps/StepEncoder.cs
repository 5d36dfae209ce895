using System.Numerics;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;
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
    public static readonly OptionSpec<int> Samples = OptionSpec.Integer(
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
    /// <param name="prepare">Changes the examples before they are packed, a few at a time.</param>
    public PackedExamples Draw(FitRequest request, Action<Examples> prepare, Func<MeterHistory, IExtraInputs?>? extraOf = null)
    {
        // Extra inputs come from models of the meters as they really were.
        request = Inputs.HidesSeason && ExtraColumns == 0 ? ReversedWeeks.InHalfOf(request) : request;
        double share =
            (double)request.Options.Get(Samples)
            / TrainingLeads.PerReading(Spec.Horizon)
            / request.Meters.Sum(meter => (long)meter.Load.CountMeasured());
        var leads = new TrainingLeads(request);
        (Origin, int)[][] drawn =
        [
            .. request.Meters.Select(meter =>
                StepsOf(meter, leads, new Random(Seeds.For(request.Seed, meter.Id)), share).ToArray()
            ),
        ];

        var firsts = new int[drawn.Length];
        for (int meter = 1; meter < drawn.Length; meter++)
        {
            firsts[meter] = firsts[meter - 1] + drawn[meter - 1].Length;
        }

        var examples = new PackedExamples(Columns, drawn.Sum(steps => steps.Length));
        try
        {
            request.Work.Map([.. request.Meters.Index()], (meter, _) =>
                Fill(examples, firsts[meter.Index], meter.Item, drawn[meter.Index], prepare, extraOf?.Invoke(meter.Item))
            );
        }
        catch
        {
            examples.Dispose();
            throw;
        }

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
            ForecastRequest latest = together.MaxBy(request => request.Origin.Cutoff)!;
            MeterHistory meter = latest.Meter;
            Scale scale = Scales.Of(latest);
            FilledLoad load = latest.Workings.Of((meter.Load, meter.Cutoff, from, scale), () => LoadOf(meter, from, scale));
            foreach (ForecastRequest request in together)
            {
                Outset outset = OutsetOf(request, scale, load);
                IInputBlock[] blocks = [.. Inputs.Blocks.Select(block => block.IsOfLoad ? Kept(block, outset) : block)];
                for (int step = request.Origin.Start; step < request.Origin.End; step++)
                {
                    Encode(outset, blocks, extra, step, examples[at++]);
                }
            }
        }

        return examples;
    }

    private static FilledLoad LoadOf(MeterHistory meter, int from, Scale scale) =>
        new(meter, from, scale, kwh => kwh - scale.Offset);

    private static KeptColumns Kept(IInputBlock block, Outset outset) =>
        outset.Request.Workings.Of((block.GetType(), outset.Load, outset.Request.Origin, outset.Size), () =>
            new KeptColumns(block, outset.Request.Origin.Length)
        );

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

    private int Fill(
        PackedExamples examples,
        int first,
        MeterHistory meter,
        (Origin, int)[] steps,
        Action<Examples> prepare,
        IExtraInputs? extra
    )
    {
        Scale scale = Scales.Of(meter);
        FilledLoad load = LoadOf(meter, meter.Load.First, scale);
        Outset? outset = null;
        examples.Write(first, steps.Length, (some, done) =>
        {
            for (int i = 0; i < some.Count; i++)
            {
                (Origin origin, int step) = steps[done + i];
                outset =
                    origin == outset?.Request.Origin
                        ? outset
                        : OutsetOf(new ForecastRequest(meter, origin, new ModelState()), scale, load);
                Span<float> example = some[i];
                Encode(outset, Inputs.Blocks, extra, step, example);
                float unit = example[StepColumns.Unit];
                float years = (meter.Cutoff - step) / (365f * meter.Calendar.StepsPerDay);
                example[StepColumns.Target] = Math.Clamp((meter.Load[step] - scale.Offset) / unit, -LargestTarget, LargestTarget);
                example[StepColumns.Weight] =
                    unit * MathF.Pow(0.5f, years / HalfLifeYears) * (origin.Late > 0 ? WeightOfLate : 1);
            }

            prepare(some);
        });
        return steps.Length;
    }

    private Outset OutsetOf(ForecastRequest request, Scale scale, FilledLoad load)
    {
        float level = Math.Max(
            StepInputs.Level(load, request.Origin.Cutoff, request.Meter.Calendar.StepsPerDay),
            LowestLevel * scale.Unit
        );
        return new Outset(
            request,
            load,
            scale.Offset,
            level,
            MathF.Log((level / _typicalUnit) + 0.01f),
            Scales.IndexOf(request.Meter)
        );
    }

    private int LeadOf(Origin origin, int step, LocalCalendar calendar)
    {
        int due = origin.Cutoff + Spec.DelaySteps(calendar.Grid);
        return Math.Max(
            Spec.Horizon.IsInDays ? (int)Math.Round((double)(calendar[step].DayStart - due) / calendar.StepsPerDay) : step - due,
            0
        );
    }

    private void Encode(Outset outset, IInputBlock[] blocks, IExtraInputs? extra, int step, Span<float> example)
    {
        (ForecastRequest request, FilledLoad load, float offset, float level, float size, int meter) = outset;
        LocalCalendar calendar = request.Meter.Calendar;
        int lead = LeadOf(request.Origin, step, calendar);
        var target = new StepTarget(request, step, load, level, size, lead);
        var row = new RowWriter(example);
        foreach (IInputBlock block in blocks)
        {
            block.Encode(target, ref row);
        }

        (example[StepColumns.Slot], example[StepColumns.Weekday], example[StepColumns.Meter]) = (
            calendar[step].Slot,
            request.DayAt(step).Weekday,
            meter
        );
        example[StepColumns.Offset] = offset;
        example[StepColumns.Unit] = level;
        example[StepColumns.LeadBand] = lead == 0 ? 0 : 1 + BitOperations.Log2((uint)lead);
        if (extra is not null)
        {
            example[StepColumns.Anchor] =
                (extra.Encode(request, step, example.Slice(Inputs.Columns, ExtraColumns)) - offset) / level;
        }
    }

    /// <summary>What all the steps of a request have in common.</summary>
    private sealed record Outset(ForecastRequest Request, FilledLoad Load, float Offset, float Level, float Size, int Meter);
}
