using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Partitions;

/// <summary>
/// A live forecast in six stages. The partitions look, draft and finish. After each of these the portfolio, which needs no meters,
/// frames, balances and adds up. Any stage may run in another process than the one before.
/// </summary>
public sealed class LiveStages
{
    private readonly Dataset _data;
    private readonly LiveFrame _frame;
    private readonly ForecastSetting _setting;

    /// <param name="data">A partition. For the portfolio's stages, any will do.</param>
    public LiveStages(Forecaster forecaster, Dataset data, LiveFrame frame)
    {
        ForecastSpec spec = forecaster.Plan.Spec;
        LocalCalendar calendar = data.Calendar;
        var now = Instant.FromUnixTimeTicks(frame.Now);
        Origin origin = spec.OriginAt(frame.Start, calendar);
        bool isOver = now >= calendar.Grid.StartOf(spec.Leads(origin, calendar)[0].End);
        _data = data.Within(frame.Census);
        _frame = frame;
        View = AsOf.Issue(_data, spec, origin, TargetWeather.Issued, isOver ? null : now);
        _setting = new ForecastSetting(forecaster, _data, [View], frame.Locations);
    }

    public AsOf View { get; }

    private TrainingPlan Plan => _setting.Plan;

    public static PartitionLook Look(Forecaster forecaster, Dataset data, int start) =>
        new(
            data.Census,
            forecaster.LocationSumsOf(data),
            CustomerCount.HasSome(data, forecaster.Plan.Spec.OriginAt(start, data.Calendar))
        );

    public static LiveFrame Frame(
        Forecaster forecaster,
        Dataset data,
        int start,
        Instant now,
        IReadOnlyList<PartitionLook> partitions
    )
    {
        LocalCalendar calendar = data.Calendar;
        forecaster.RequireGrid(calendar.Grid);
        if (start < forecaster.Plan.Cutoff && calendar[start].DayStart != calendar[calendar.Grid.StepAt(now)].DayStart)
        {
            throw new InputException(
                $"The model has learnt from readings up to {calendar.ClockAt(forecaster.Plan.Cutoff):d MMM uuuu, HH:mm}, so it cannot forecast a time before that. Choose a later day."
            );
        }

        return partitions.Any(partition => partition.Supplies)
            ? new LiveFrame(
                start,
                now.ToUnixTimeTicks(),
                Census.Join(partitions.Select(partition => partition.Census)),
                LocationState.Of(partitions.SelectMany(partition => partition.Locations), forecaster.Plan, data)
            )
            : throw CustomerCount.NoneOn(calendar[start].Date);
    }

    /// <param name="state">The partition's, as the last forecast left it.</param>
    public (LiveDraft Draft, LiveDraftSums Sums) Draft(ForecastState state, Work work)
    {
        state.RequireBefore(View.Origin);
        (Draft draft, DraftSums sums) = new PartitionForecaster(_setting).Draft(state, work);
        Dictionary<string, Meter> customers = _data.Customers.ToDictionary(meter => meter.Id);
        (Meter Meter, MeterForecast Forecast)[] baselines =
        [
            .. from forecast in Whole(draft.ByLead).From(0).Meters
            let meter = customers[forecast.MeterId]
            select (meter, WeekMeanBaseline.Unshaped(meter, forecast, [View.Origin], [View], Plan)),
        ];
        return (
            new LiveDraft(draft, [.. baselines.Select(each => each.Forecast)], state.OfModels().Save()),
            new LiveDraftSums(sums, Joiners.Peers(baselines, Plan, _data.Calendar))
        );
    }

    /// <param name="state">The totals'. It goes on to <see cref="AddUp"/>.</param>
    public (IReadOnlyList<TotalDraft> Totals, LiveBalance Balance) Balance(
        IReadOnlyList<LiveDraftSums> partitions,
        ForecastState state,
        Work work
    )
    {
        (TotalDraft[] totals, Balance[] balances) = new TotalsForecaster(_setting).Balance(
            [.. partitions.Select(partition => partition.Sums)],
            state,
            work
        );
        return (totals, new LiveBalance(balances, SegmentShapes.Of(partitions.SelectMany(partition => partition.BaselinePeers))));
    }

    /// <param name="state">The partition's, as the last forecast left it. It is moved on.</param>
    public (IssuedSeries[] Meters, LiveSums Sums) Finish(LiveDraft draft, LiveBalance balance, ForecastState state, Work work)
    {
        state.TakeModelsFrom(ForecastState.Load(draft.Models), _data.Calendar);
        (MeterForecast[] Meters, FinalSums[] Sums)[] leads = new PartitionForecaster(_setting).Finish(
            draft.Draft,
            balance.ByLead,
            state,
            work
        );
        state.Through = _setting.Leads[0][0].End;

        ForecastsByLead forecasts = Whole(leads.Select(lead => lead.Meters))
            .WithGeneration(Plan.Spec.Channel, _data, work.Part(1, 1));
        ForecastSet set = forecasts.From(0);
        Dictionary<string, Meter> customers = _data.Customers.ToDictionary(meter => meter.Id);
        Dictionary<string, MeterForecast> baselines = draft.Baselines.ToDictionary(
            baseline => baseline.MeterId,
            baseline => Joiners.Shaped(customers[baseline.MeterId], baseline, balance.BaselineShapes, Plan, _data.Calendar)
        );
        Dictionary<string, Series> ByTotal(Dictionary<string, Series> rows) =>
            Total
                .All(_data, Plan.SegmentAttribute)
                .ToDictionary(
                    total => total.Id,
                    total => Series.Sum(total.Meters.Select(meter => rows.GetValueOrDefault(meter.Id)))
                );
        return (
            [.. set.Meters.Select(meter => new IssuedSeries(meter, baselines[meter.MeterId].Values))],
            new LiveSums(
                [.. leads.Select(lead => lead.Sums)],
                ByTotal(baselines.ToDictionary(baseline => baseline.Key, baseline => baseline.Value.InTotal())),
                ByTotal(set.Meters.ToDictionary(meter => meter.MeterId, meter => meter.Generation.Where(meter.InTotal()))),
                FallbackSummary.Of(forecasts),
                CustomerCount.Of(_data, View, set),
                [
                    .. set
                        .Meters.Where(meter => !meter.WithoutFallbacks().IsEmpty)
                        .Select(meter => LocationModel.NameOf(customers[meter.MeterId]))
                        .Distinct(),
                ],
                [.. ForecastWarnings.HeldReadings(_data, View)]
            )
        );
    }

    /// <param name="state">The totals', as <see cref="Balance"/> left it. It is moved on.</param>
    public LiveTotals AddUp(IReadOnlyList<TotalDraft> totals, IReadOnlyList<LiveSums> partitions, ForecastState state)
    {
        var forecaster = new TotalsForecaster(_setting);
        ForecastSet[] leads =
        [
            .. _setting.Leads.Select(
                (origins, lead) =>
                    new ForecastSet(
                        origins,
                        [],
                        forecaster.Finish(totals, lead, [.. partitions.SelectMany(partition => partition.ByLead[lead])], state)
                    )
            ),
        ];
        state.Through = leads[0].End;

        IssuedSeries Issued(TotalForecast total)
        {
            Series Add(Func<LiveSums, IReadOnlyDictionary<string, Series>> rows) =>
                Series.Sum(partitions.Select(partition => rows(partition).GetValueOrDefault(total.Sum.MeterId)));
            Series generation =
                Plan.Spec.Channel == Channel.Net
                    ? Series.Sum([Add(partition => partition.Generation), total.Sum.Values.Map((_, kwh) => 0 * kwh)])
                    : default;
            return new IssuedSeries(
                total.Sum with
                {
                    Generation = generation,
                },
                Add(partition => partition.Baselines),
                total.Direct
            );
        }

        Meter[] places =
        [
            .. _frame.Locations.Select(location => location.StandIn(LocationModel.SiteOf(location.Name, _data.Weather))),
        ];
        Meter[] modelled = [.. places.IntersectBy(partitions.SelectMany(partition => partition.Modelled), place => place.Id)];
        return new LiveTotals(
            [.. new ForecastsByLead([View], leads).From(0).Totals.Select(Issued)],
            FallbackSummary.Join(partitions.SelectMany(partition => partition.Fallbacks)),
            WeatherUse.Of(View, modelled, modelled is [] ? [] : _setting.Forecaster.Weather),
            partitions.Select(partition => partition.Customers).Aggregate((sum, more) => sum.Plus(more)),
            Incident.Summary(IncidentTally.Of(partitions.SelectMany(partition => partition.Held))),
            ForecastWarnings.OfUnseenWeather(places, new StepRange(_frame.Census.AnyReading[0].First, _data.End), [View])
        );
    }

    private ForecastsByLead Whole(IEnumerable<IReadOnlyList<MeterForecast>> byLead) =>
        new([View], [.. _setting.Leads.Zip(byLead, (origins, meters) => new ForecastSet(origins, meters, []))]);
}
