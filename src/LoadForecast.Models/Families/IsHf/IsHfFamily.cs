using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.IsHf;

/// <summary>Input selection with hybrid forecasting: each wavelet band gets its own chosen inputs and its own small network.</summary>
internal sealed class IsHfFamily()
    : RegressionFamily(
        "is-hf",
        "Selected inputs, a wavelet split, and a small Bayesian network for each band (Kong's rival).",
        Scaling.Standard,
        Levels,
        Selected,
        Units,
        Samples.With(4000)
    )
{
    private const int RecentSteps = 6;
    private const int RecentDays = 7;

    private static readonly OptionSpec<int> Levels = OptionSpec.Integer("levels", 2, 1, 4, "Detail bands in the wavelet split.");
    private static readonly OptionSpec<int> Selected = OptionSpec.Integer("selected", 8, 1, 20, "Inputs kept for each band.");
    private static readonly OptionSpec<int> Units = OptionSpec.Integer(
        "units",
        6,
        1,
        20,
        "Hidden neurons in each band's network."
    );

    protected override double SecondsPerSample(ModelOptions options) => 1.1e-4;

    protected override IRegression Fit(LoadView[] meters, FitRequest request)
    {
        int levels = request.Options.Get(Levels);
        Target[] samples = Draw(meters, request);
        Candidate[] candidates =
        [
            .. Enumerable
                .Range(0, levels + 1)
                .SelectMany(band =>
                    Enumerable
                        .Range(1, RecentSteps)
                        .Select(steps => new Candidate(band, 0, steps))
                        .Concat(Enumerable.Range(1, RecentDays).Select(days => new Candidate(band, days, 0)))
                ),
        ];
        double[][] columns =
        [
            .. candidates.Select(candidate => Array.ConvertAll(samples, sample => (double)candidate.ValueFor(sample, levels))),
        ];
        var random = new Random(request.Seed);

        BandModel FitBand(int band)
        {
            request.Work.Report(band / (levels + 1.0));
            double[] targets = [.. samples.Select(sample => (double)HaarSplit.Band(sample.View, sample.Step, band, levels))];
            int[] chosen = Select(columns, targets, request.Options.Get(Selected));
            float[][] rows = [.. samples.Select((_, i) => Array.ConvertAll(chosen, column => (float)columns[column][i]))];
            return new BandModel(
                Array.ConvertAll(chosen, column => candidates[column]),
                InputRange.Of(rows),
                BayesianNet.Fit(rows, targets, request.Options.Get(Units), random, request.Work.Cancellation)
            );
        }

        return new Hybrid([.. Enumerable.Range(0, levels + 1).Select(FitBand)]);
    }

    protected override IRegression Load(BinaryReader reader, ModelOptions options) =>
        new Hybrid(
            reader.ReadEach(() =>
                new BandModel(reader.ReadArray<Candidate>(), InputRange.Load(reader), new BayesianNet(reader.ReadArray<double>()))
            )
        );

    // Each pick is the input that correlates best with what the earlier picks leave unexplained, which also rules out redundant ones.
    private static int[] Select(double[][] columns, double[] targets, int count)
    {
        var fit = new GrowingLeastSquares(targets, targets.Length);
        fit.Add([.. targets.Select(_ => 1.0)]);
        List<int> chosen = [];
        while (chosen.Count < count)
        {
            chosen.Add(Enumerable.Range(0, columns.Length).Except(chosen).MaxBy(column => fit.Gain(columns[column])));
            fit.Add(columns[chosen[^1]]);
        }

        return [.. chosen];
    }

    /// <summary>A band's value some days and steps before the target.</summary>
    private readonly record struct Candidate(int Band, int Days, int Steps)
    {
        public float ValueFor(Target target, int levels) =>
            HaarSplit.Band(target.View, target.View.Calendar.DaysEarlier(target.Step, Days) - Steps, Band, levels);
    }

    private sealed record BandModel(Candidate[] Inputs, InputRange Range, BayesianNet Net);

    private sealed class Hybrid(BandModel[] bands) : IRegression
    {
        public int Memory(LocalCalendar calendar) => (RecentDays + 1) * calendar.StepsPerDay;

        public float Predict(Target target) =>
            (float)
                bands.Sum(band =>
                    band.Net.Predict(
                        band.Range.Clamp(Array.ConvertAll(band.Inputs, input => input.ValueFor(target, bands.Length - 1)))
                    )
                );

        public void Save(BinaryWriter writer) => writer.WriteEach(bands, band =>
            {
                writer.WriteArray(band.Inputs);
                band.Range.Save(writer);
                writer.WriteArray(band.Net.Weights);
            });
    }
}
