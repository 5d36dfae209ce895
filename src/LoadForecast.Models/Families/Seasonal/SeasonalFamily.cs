using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Seasonal;

/// <summary>A recursion over a series with a value for every time on the clock.</summary>
internal interface ISeasonalFilter
{
    /// <summary>All that it remembers. A filter that is made from a copy goes on in the same way.</summary>
    double[] State { get; }

    /// <summary>Takes in the next value, or NaN for a gap, and returns what it had forecast for it.</summary>
    double Step(double value);
}

/// <summary>
/// Ryu's rivals from time-series analysis. They follow the local clock, so that their seasons stay in place when it changes.
/// Their parameters are fitted once and the state is carried from origin to origin, or else all is fitted afresh before each one.
/// </summary>
internal abstract class SeasonalFamily : IModelFamily
{
    protected static readonly OptionSpec<int> Weeks = OptionSpec
        .Integer("weeks", 52, 2, 520, "Latest weeks that the parameters are fitted on.")
        .With(52, paper: 8);

    protected static readonly OptionSpec<bool> Refit = OptionSpec
        .Boolean("refit", false, "Fit afresh on the latest weeks before every origin.")
        .With(false, paper: true);

    // A handful of parameters needs no more than a few of a large group's meters.
    private const int MostMetersFitted = 10;

    public abstract ModelDescriptor Descriptor { get; }

    public double FitSeconds(ModelOptions options, FitSize size) =>
        (5e-6 * size.Readings) + (options.IsOn(Refit) ? 2 * size.Meters : 0);

    public IFittedModel Fit(FitRequest request)
    {
        var scales = GroupScales.Fit(request.Meters, Scaling.Size);
        MeterHistory[] meters = [.. request.Meters];
        new Random(request.Seed).Shuffle(meters);
        double[][] series = [.. meters.Take(MostMetersFitted).Select(meter => Latest(meter, scales.Of(meter), request.Options))];
        return new Fitted(
            this,
            request.Options,
            scales,
            Estimate(series, request.Calendar.StepsPerDay, request.Options, earlier: null)
        );
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        new Fitted(this, options, GroupScales.Load(reader), reader.ReadArray<double>());

    /// <param name="series">Multiples of each meter's mean size, from a midnight on.</param>
    /// <param name="earlier">The parameters of the first fit, when fitting afresh. A family may keep their form, and start its search from them.</param>
    protected abstract double[] Estimate(double[][] series, int day, ModelOptions options, double[]? earlier);

    /// <summary>The filter as it stands before the series' first value.</summary>
    protected abstract ISeasonalFilter Start(double[] parameters, int day, double[] series);

    protected abstract ISeasonalFilter Resume(double[] parameters, int day, double[] state);

    protected abstract IEnumerable<string> Notes(double[] parameters);

    private static int Clock(LocalCalendar calendar, int step) =>
        step + (calendar[step].UtcOffsetMinutes / calendar.Grid.Minutes);

    private static double[] Latest(MeterHistory meter, Scale scale, ModelOptions options) =>
        OnClock(
            meter,
            scale,
            meter.Calendar[meter.Load.From(meter.Load.End - (options.Get(Weeks) * 7 * meter.Calendar.StepsPerDay)).First].DayStart
        );

    // Up to the last reading. A skipped hour is a gap, and of a repeated one the first round counts.
    private static double[] OnClock(MeterHistory meter, Scale scale, int first)
    {
        int start = ClockAfter(meter.Calendar, first);
        var values = new double[ClockAfter(meter.Calendar, meter.Load.End) - start];
        Array.Fill(values, double.NaN);
        for (int step = meter.Load.End - 1; step >= first; step--)
        {
            if (Clock(meter.Calendar, step) >= start && scale.IsPlausible(meter.Load[step]))
            {
                values[Clock(meter.Calendar, step) - start] = scale.Encode(meter.Load[step]);
            }
        }

        return values;
    }

    // The first time on the clock that no step before this one has shown.
    private static int ClockAfter(LocalCalendar calendar, int end) =>
        Enumerable.Range(1, calendar.StepsPerDay / 12).Max(back => Clock(calendar, end - back)) + 1;

    private sealed class Fitted(SeasonalFamily family, ModelOptions options, GroupScales scales, double[] parameters)
        : IFittedModel
    {
        public IReadOnlyList<string> Notes => [.. family.Notes(parameters)];

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) => [.. requests.Select(Forecast)];

        public void Save(BinaryWriter writer)
        {
            scales.Save(writer);
            writer.WriteArray(parameters);
        }

        private Prediction Forecast(ForecastRequest request)
        {
            (MeterHistory meter, Origin origin, ModelState state) = request;
            Scale scale = scales.Of(meter);
            int day = meter.Calendar.StepsPerDay;
            bool refits = options.IsOn(Refit);

            // The scale of a meter from outside the group moves, which a carried state could not follow.
            bool resumes = !refits && state.Values.Length > 0 && state.Through <= meter.Load.End && scales.Has(meter);
            double[] series = resumes ? OnClock(meter, scale, state.Through) : Latest(meter, scale, options);
            double[] own = refits ? family.Estimate([series], day, options, parameters) : parameters;
            ISeasonalFilter filter = resumes ? family.Resume(own, day, state.Values) : family.Start(own, day, series);
            Array.ForEach(series, value => filter.Step(value));

            // The state is kept at the last reading. From there on, every step is a gap.
            state.Through = meter.Load.End;
            state.Values = refits ? [] : [.. filter.State];
            int next = ClockAfter(meter.Calendar, meter.Load.End);
            double[] path =
            [
                .. Enumerable.Range(next, ClockAfter(meter.Calendar, origin.End) - next).Select(_ => filter.Step(double.NaN)),
            ];
            return Prediction.ForEachStep(origin, step =>
                scale.Decode((float)path[Math.Max(Clock(meter.Calendar, step) - next, 0)])
            );
        }
    }
}
