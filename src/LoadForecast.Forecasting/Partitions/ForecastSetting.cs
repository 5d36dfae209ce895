using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Curtailments;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Partitions;

/// <summary>What the stages of a forecast have in common, be it for one partition or for the totals.</summary>
internal sealed class ForecastSetting
{
    private readonly Lazy<LocationAllowances> _allowances;

    /// <param name="locations">Of the whole portfolio.</param>
    public ForecastSetting(Forecaster forecaster, Dataset data, IReadOnlyList<AsOf> views, IReadOnlyList<LocationState> locations)
    {
        Forecaster = forecaster;
        Views = views;
        Felt = new FeltWeather(forecaster.Plan, data);
        Dataset withoutOutages = LocationModel.Prepare(
            data,
            Felt,
            locations.ToDictionary(
                location => location.Name,
                location => (IReadOnlyList<StepRange>)[.. location.Outages.Select(outage => outage.Steps)]
            )
        );
        Curtailments = new MeterCurtailments(withoutOutages, Plan);
        Leads =
        [
            .. views
                .SelectMany(view => Plan.Spec.Leads(view.Origin, data.Calendar).Index())
                .GroupBy(part => part.Index, part => part.Item)
                .Select(lead => lead.ToArray()),
        ];
        HashSet<string> own = [.. data.Customers.Select(LocationModel.NameOf)];
        _allowances = new(() =>
            new LocationAllowances(
                forecaster,
                locations.Where(location => own.Count == 0 || own.Contains(location.Name)),
                Felt,
                views
            )
        );
    }

    public Forecaster Forecaster { get; }

    public TrainingPlan Plan => Forecaster.Plan;

    /// <summary>As models are to see it.</summary>
    public Dataset Data => Curtailments.Ordinary;

    public MeterCurtailments Curtailments { get; }

    public IReadOnlyList<AsOf> Views { get; }

    /// <summary>For each lead, its part of each view's span.</summary>
    public Origin[][] Leads { get; }

    public FeltWeather Felt { get; }

    public Dictionary<string, Allowance> AllowanceAt(int lead) => _allowances.Value.At(Leads[lead]);

    /// <summary>For each lead, or null where it is no customer.</summary>
    public MeterForecast?[] Forecast(Func<int, Meter> meterAt, ForecastState state, Work work) =>
        new MeterForecaster(Forecaster, meterAt, Views, Leads, state).Forecast(work);

    public MeterForecast WithIntervals(
        MeterForecast forecast,
        int lead,
        Meter actual,
        Allowance allowance,
        ForecastState state
    ) =>
        forecast with
        {
            Quantiles = state
                .Of(forecast.MeterId, lead, Data.Calendar)
                .Intervals.Quantiles(
                    Data.Calendar,
                    Leads[lead],
                    actual,
                    forecast.Values,
                    forecast.Quantiles,
                    calibratesNative: Forecaster.Entry.Options.Get(CommonOptions.Intervals) != IntervalMethod.Native,
                    allowance
                ),
        };
}
