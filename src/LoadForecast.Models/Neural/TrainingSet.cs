using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Neural;

/// <summary>A training window: it ends on <paramref name="Step"/>, and scores no step before <paramref name="ScoredFrom"/>.</summary>
internal readonly record struct Window(int Meter, int Step, int ScoredFrom);

/// <summary>A group's readings as windows. A window is only a position, and is copied out when its batch comes up.</summary>
internal sealed class TrainingSet
{
    // Each step's inputs are worked out once if they fit in this many numbers (256 MB), and otherwise for every batch.
    private const long MostKeptNumbers = 64_000_000;
    private const int MostValidationDays = 56;

    private readonly NetworkDesign _design;
    private readonly LoadView[] _views;
    private readonly float[] _weights;
    private readonly (float[] Numbers, int[] Categories)[]? _kept;

    public TrainingSet(NetworkDesign design, IReadOnlyList<MeterHistory> meters, GroupScales scales)
    {
        _design = design;
        _views = [.. meters.Select(meter => new LoadView(meter, meter.Load, scales.Of(meter)))];

        // Scaling makes all meters count alike, but errors are paid for in kWh. The bounds keep one giant from drowning the rest.
        float median = scales.All.Select(scale => scale.Unit).Order().ElementAt(scales.All.Count / 2);
        _weights =
        [
            .. scales.All.Select(scale =>
                design.Options.IsOn(NetworkOptions.WeighBySize) ? Math.Clamp(scale.Unit / median, 0.1f, 10) : 1
            ),
        ];
        WindowCount = (int)(meters.Sum(meter => (long)meter.Load.CountMeasured()) / design.Targets) + 1;
        long numbers = meters.Sum(meter => (long)meter.Load.Length) * (design.Inputs.Numbers + design.Inputs.Lookups);
        _kept = numbers <= MostKeptNumbers && design.Lookback > 1 ? [.. _views.Select(EncodeAll)] : null;
    }

    public int WindowCount { get; }

    /// <summary>Windows that score each reading once: first those for training, then those of the latest share of each meter's readings.</summary>
    public (Window[] All, int ForTraining) Split(double validationShare)
    {
        int[] boundaries = [.. _views.Select(view => ValidationStart(view, validationShare))];
        IEnumerable<Window> training = _views.SelectMany(
            (view, meter) =>
                Windows(
                    meter,
                    view.Load.First + Math.Min(_design.Lookback, (boundaries[meter] - view.Load.First) / 2),
                    boundaries[meter]
                )
        );
        IEnumerable<Window> validation = _views.SelectMany((view, meter) => Windows(meter, boundaries[meter], view.Load.End));

        // They are counted first, because a large group's take half a gigabyte, and a growing list would take that several times.
        int forTraining = training.Count();
        var all = new Window[forTraining + validation.Count()];
        foreach ((int at, Window window) in training.Concat(validation).Index())
        {
            all[at] = window;
        }

        return (all, forTraining);
    }

    /// <param name="actuals">Gets a row per scored step and window, like the network's outputs.</param>
    public void Fill(ReadOnlySpan<Window> windows, SequenceBatch batch, Span<Actual> actuals)
    {
        batch.Count = windows.Length;
        int numbers = _design.Inputs.Numbers;
        int lookups = _design.Inputs.Lookups;
        for (int sequence = 0; sequence < windows.Length; sequence++)
        {
            (int meter, int last, int scoredFrom) = windows[sequence];
            LoadView view = _views[meter];
            for (int at = 0, step = last - batch.Steps + 1; at < batch.Steps; at++, step++)
            {
                if (_kept is not null && step >= view.Load.First)
                {
                    _kept[meter]
                        .Numbers.AsSpan((step - view.Load.First) * numbers, numbers)
                        .CopyTo(batch.NumbersAt(at, sequence));
                    _kept[meter]
                        .Categories.AsSpan((step - view.Load.First) * lookups, lookups)
                        .CopyTo(batch.CategoriesAt(at, sequence));
                }
                else
                {
                    _design.Inputs.Encode(view, step, batch.NumbersAt(at, sequence), batch.CategoriesAt(at, sequence));
                }
            }

            _design.MarkMeter(batch, sequence, view.Calendar, meter);
            for (int at = 0, step = last - batch.ScoredSteps + 1; at < batch.ScoredSteps; at++, step++)
            {
                actuals[(at * windows.Length) + sequence] = new Actual(
                    step >= scoredFrom && view.Scale.IsPlausible(view.Load[step]) ? view.Load[step] : float.NaN,
                    view.Scale,
                    _weights[meter]
                );
            }
        }
    }

    public (long Rows, int Columns) TableSize(SequenceBatch batch) =>
        (_views.Sum(view => (long)view.Load.Length + batch.Steps), _design.Inputs.Numbers + batch.Lookups + 2);

    /// <summary>For each meter, a row for every step that a window can hold: its numbers, its categories, its scaled load and its weight.</summary>
    public IEnumerable<(int First, Examples Steps)> Tables(SequenceBatch batch)
    {
        var one = new SequenceBatch(steps: 1, scoredSteps: 1, _design.Inputs.Numbers, batch.Lookups, capacity: 1);
        var actuals = new Actual[1];
        foreach ((int meter, LoadView view) in _views.Index())
        {
            int first = view.Load.First - batch.Steps;
            var steps = new Examples(TableSize(batch).Columns, view.Load.Length + batch.Steps);
            for (int i = 0; i < steps.Count; i++)
            {
                Fill([new Window(meter, first + i, first + i)], one, actuals);
                var row = new RowWriter(steps[i]);
                row.Add(one.Numbers);
                foreach (int category in one.Categories)
                {
                    row.Add(category);
                }

                float weight = _design.Objective.WeightOf(actuals[0]);
                row.Add(weight > 0 ? view.Scale.Encode(actuals[0].Kwh) : 0, weight);
            }

            yield return (first, steps);
        }
    }

    private static int ValidationStart(LoadView view, double share)
    {
        Series load = view.Load;
        int held = Math.Min((int)(load.CountMeasured() * share), MostValidationDays * view.Calendar.StepsPerDay);
        return held == 0 ? load.End : load.Measured().ElementAt(load.CountMeasured() - held).Step;
    }

    private IEnumerable<Window> Windows(int meter, int first, int end)
    {
        for (int last = end - 1; last >= first; last -= _design.Targets)
        {
            int scoredFrom = Math.Max(first, last - _design.Targets + 1);
            if (!_views[meter].Load.Between(scoredFrom, last + 1).IsEmpty)
            {
                yield return new Window(meter, last, scoredFrom);
            }
        }
    }

    private (float[] Numbers, int[] Categories) EncodeAll(LoadView view)
    {
        InputEncoder inputs = _design.Inputs;
        float[] numbers = new float[view.Load.Length * inputs.Numbers];
        int[] categories = new int[view.Load.Length * inputs.Lookups];
        for (int at = 0; at < view.Load.Length; at++)
        {
            inputs.Encode(
                view,
                view.Load.First + at,
                numbers.AsSpan(at * inputs.Numbers, inputs.Numbers),
                categories.AsSpan(at * inputs.Lookups, inputs.Lookups)
            );
        }

        return (numbers, categories);
    }
}
