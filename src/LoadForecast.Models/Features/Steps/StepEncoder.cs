using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Features.Steps;

/// <summary>Turns meters into examples of <see cref="StepInputs"/>, one for each step.</summary>
internal sealed record StepEncoder(GroupScales Scales, StepInputs Inputs)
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

    private readonly float _typicalUnit = Scales.All.Average(scale => scale.Unit);

    /// <summary>Room for <see cref="IExtraInputs"/>.</summary>
    public int ExtraColumns { get; init; }

    public int Columns => Inputs.Columns + ExtraColumns + StepColumns.Count;

    public static StepEncoder Fit(FitRequest request) =>
        new(GroupScales.Fit(request.Meters, Scaling.Size), StepInputs.Fit(request));

    public static StepEncoder Load(BinaryReader reader) => new(GroupScales.Load(reader), StepInputs.Load(reader));

    public void Save(BinaryWriter writer)
    {
        Scales.Save(writer);
        Inputs.Save(writer);
    }

    /// <summary>A seeded draw of the measured steps, each as the task would have forecast it. A step counts as much as its meter is large.</summary>
    public Examples Draw(FitRequest request, Func<MeterHistory, IExtraInputs?>? extraOf = null)
    {
        double share = (double)request.Options.Integer(Samples) / request.Meters.Sum(meter => (long)meter.Load.CountMeasured());
        int[][] drawn = [.. request.Meters.Select(meter => StepsOf(meter, request, share))];
        var examples = new Examples(Columns, drawn.Sum(steps => steps.Length));
        var firsts = new int[drawn.Length];
        for (int meter = 1; meter < drawn.Length; meter++)
        {
            firsts[meter] = firsts[meter - 1] + drawn[meter - 1].Length;
        }

        request.Work.Map([.. request.Meters.Index()], (meter, _) =>
            Fill(examples, firsts[meter.Index], meter.Item, drawn[meter.Index], request.Task, extraOf?.Invoke(meter.Item))
        );
        StepColumns.NormaliseWeights(examples);
        return examples;
    }

    /// <summary>An example for each step of each request, in order.</summary>
    public Examples Encode(IReadOnlyList<ForecastRequest> requests, IExtraInputs? extra = null)
    {
        var examples = new Examples(Columns, requests.Sum(request => request.Origin.Length));
        int at = 0;
        foreach (ForecastRequest[] together in Scales.OfOneScale(requests))
        {
            int from = together[0].Origin.Cutoff - (StepInputs.MemoryDays * together[0].Meter.Calendar.StepsPerDay);
            (Scale scale, FilledLoad load) = Prepare(together[^1].Meter, from);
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

    private static Origin OriginOf(int step, MeterHistory meter, ForecastTask task) =>
        task.OriginAt(task.Horizon == Horizon.Day ? meter.Calendar[step].DayStart : step, meter.Calendar);

    private int Fill(Examples examples, int first, MeterHistory meter, int[] steps, ForecastTask task, IExtraInputs? extra)
    {
        (Scale scale, FilledLoad load) = Prepare(meter, meter.Load.First);
        ForecastRequest? request = null;
        foreach ((int i, int step) in steps.Index())
        {
            request =
                step < request?.Origin.End ? request : new ForecastRequest(meter, OriginOf(step, meter, task), new ModelState());
            Span<float> example = examples[first + i];
            Encode(request, scale, load, extra, step, example);
            float unit = example[StepColumns.Unit],
                years = (meter.Cutoff - step) / (365f * meter.Calendar.StepsPerDay);
            example[StepColumns.Target] = Math.Clamp((meter.Load[step] - scale.Offset) / unit, -LargestTarget, LargestTarget);
            example[StepColumns.Weight] = unit * MathF.Pow(0.5f, years / HalfLifeYears);
        }

        return steps.Length;
    }

    // A step needs a day of the past before its cut-off, even at the end of a day that a clock change has lengthened.
    private int[] StepsOf(MeterHistory meter, FitRequest request, double share)
    {
        (var random, Scale scale, int day) = (
            new Random(Seeds.For(request.Seed, meter.Id)),
            Scales.Of(meter),
            meter.Calendar.StepsPerDay
        );
        int first = meter.Load.First + request.Task.DelaySteps(meter.Calendar.Grid) + (2 * day) + (day / 12);
        return
        [
            .. meter
                .Load.From(first)
                .Measured()
                .Where(reading => scale.IsPlausible(reading.Value) && random.NextDouble() < share)
                .Select(reading => reading.Step),
        ];
    }

    private (Scale Scale, FilledLoad Load) Prepare(MeterHistory meter, int from)
    {
        Scale scale = Scales.Of(meter);
        return (scale, new FilledLoad(meter, from, scale, kwh => kwh - scale.Offset));
    }

    private void Encode(ForecastRequest request, Scale scale, FilledLoad load, IExtraInputs? extra, int step, Span<float> example)
    {
        float level = Math.Max(
            StepInputs.Level(load, request.Origin.Cutoff, request.Meter.Calendar.StepsPerDay),
            LowestLevel * scale.Unit
        );
        Inputs.Encode(request, load, step, level, MathF.Log((level / _typicalUnit) + 0.01f), example);
        (example[StepColumns.Slot], example[StepColumns.Weekday], example[StepColumns.Meter]) = (
            request.Meter.Calendar[step].Slot,
            request.Day.Weekday,
            Scales.IndexOf(request.Meter)
        );
        (example[StepColumns.Offset], example[StepColumns.Unit]) = (scale.Offset, level);
        if (extra is not null)
        {
            example[StepColumns.Anchor] =
                (extra.Encode(request, step, example.Slice(Inputs.Columns, ExtraColumns)) - scale.Offset) / level;
        }
    }
}
