using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Arima;

/// <summary>ARIMA on standardised load. The coefficients are fitted once, and the filter's state is carried from origin to origin.</summary>
internal sealed class ArimaFamily : IModelFamily
{
    private const int MostMetersFitted = 10;

    internal static readonly OptionSpec<int> MostAr = OptionSpec.Integer(
        "max_p",
        3,
        0,
        8,
        "Highest autoregressive order that AIC may choose."
    );
    internal static readonly OptionSpec<int> MostMa = OptionSpec.Integer(
        "max_q",
        2,
        0,
        5,
        "Highest moving-average order that AIC may choose."
    );

    private static readonly OptionSpec<int?> Differences = OptionSpec.IntegerOrAuto(
        "d",
        value: null,
        0,
        1,
        "Times that the load is differenced; auto asks the KPSS test."
    );

    private static readonly OptionSpec<int> Days = OptionSpec.Integer(
        "days",
        56,
        7,
        3660,
        "Latest days that the coefficients are fitted on."
    );

    public ModelDescriptor Descriptor { get; } =
        new(
            "arima",
            "ARIMA, with its order chosen by AIC (Shi's rival).",
            ModelDescriptor.BothHorizons,
            learns: true,
            MostAr,
            MostMa,
            Differences,
            Days
        );

    public double FitSeconds(ModelOptions options, FitSize size) =>
        4e-5 * Math.Min(size.Meters, MostMetersFitted) * Math.Min(size.Days, options.Get(Days)) * size.StepsPerDay;

    public IFittedModel Fit(FitRequest request)
    {
        ModelOptions options = request.Options;
        int day = request.Meters[0].Calendar.StepsPerDay;
        Series Latest(MeterHistory meter) => meter.Load.From(meter.Load.End - (options.Get(Days) * day));
        GroupScales scales = GroupScales.Fit(request.Meters, Scaling.Standard, Latest);

        // A handful of coefficients needs no more than a few of a large group's meters.
        MeterHistory[] meters = [.. request.Meters];
        new Random(request.Seed).Shuffle(meters);
        double[][] Values(bool differenced) =>
            [
                .. meters
                    .Take(MostMetersFitted)
                    .Select(meter =>
                        Enumerable
                            .Range(Latest(meter).First, Latest(meter).Length)
                            .Select(step => ValueAt(Latest(meter), scales.Of(meter), step, differenced))
                            .ToArray()
                    ),
            ];

        // The test looks across a whole day of lags, or it would take the daily cycle for a drifting level.
        bool differenced = options.Get(Differences) is { } times
            ? times == 1
            : Values(false).Average(values => Kpss.RejectsConstantLevel(values, day) ? 1 : 0) > 0.5;
        var fit = ArmaFit.ChooseByAic(Values(differenced), options.Get(MostAr), options.Get(MostMa), request.Work.Cancellation);
        return new Fitted(scales, differenced, fit.Ar, fit.Ma);
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        new Fitted(GroupScales.Load(reader), reader.ReadBoolean(), reader.ReadArray<double>(), reader.ReadArray<double>());

    private static double ValueAt(Series load, Scale scale, int step, bool differenced) =>
        (double)scale.Encode(load[step]) - (differenced ? scale.Encode(load[step - 1]) : 0);

    private sealed class Fitted(GroupScales scales, bool differenced, double[] ar, double[] ma) : IFittedModel
    {
        private const int WarmUpDays = 28;

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) => [.. requests.Select(Forecast)];

        public void Save(BinaryWriter writer)
        {
            scales.Save(writer);
            writer.Write(differenced);
            writer.WriteArray(ar);
            writer.WriteArray(ma);
        }

        private Prediction Forecast(ForecastRequest request)
        {
            Series load = request.Meter.Load;
            Scale scale = scales.Of(request.Meter);
            ModelState state = request.State;
            var filter = new ArmaFilter(ar, ma, state.Values);
            for (
                int step = state.Values.Length > 0 ? state.Through : load.End - (WarmUpDays * request.Meter.Calendar.StepsPerDay);
                step < load.End;
                step++
            )
            {
                filter.Step(ValueAt(load, scale, step, differenced));
            }

            // The state is kept at the last reading. From there on, every step is a gap.
            state.Through = load.End;
            state.Values = [.. filter.State];
            var path = new float[request.Origin.End - load.End];
            double level = scale.Encode(load[load.End - 1]);
            for (int i = 0; i < path.Length; i++, filter.Step(double.NaN))
            {
                level = filter.Expected + (differenced ? level : 0);
                path[i] = scale.Decode((float)level);
            }

            return new Prediction(path[^request.Origin.Length..]);
        }
    }
}
