using System.Collections.Concurrent;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Totals;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Partitions;

/// <summary>A partition's two stages of a forecast. <see cref="TotalsForecaster"/> has its turn after each.</summary>
internal sealed class PartitionForecaster
{
    private readonly ForecastSetting _setting;
    private readonly Dictionary<string, Meter> _customers;
    private readonly IReadOnlyList<Total> _segments;

    public PartitionForecaster(ForecastSetting setting)
    {
        IReadOnlyList<Total> totals = Total.All(setting.Data, setting.Plan.SegmentAttribute);
        _setting = setting;
        _customers = setting.Data.Customers.ToDictionary(meter => meter.Id);
        _segments = totals.Count > 1 ? [.. totals.Skip(1)] : totals;
    }

    private Dataset Data => _setting.Data;

    private TrainingPlan Plan => _setting.Plan;

    /// <summary>Asks each meter's model.</summary>
    public (Draft Draft, DraftSums Sums) Draft(ForecastState state, Work work)
    {
        MeterForecast?[][] own = work.Map(Data.Customers, (meter, part) => _setting.Forecast(_ => meter, state, part));
        MeterForecast[][] byLead =
        [
            .. _setting.Leads.Select((_, lead) => own.Select(meter => meter[lead]).OfType<MeterForecast>().ToArray()),
        ];
        Dictionary<string, MeterForecast?[]> byMeter = Data.Customers.Select(meter => meter.Id).Zip(own).ToDictionary();
        ConcurrentDictionary<int, Attendance> attendance = [];
        return (
            new Draft(byLead),
            new DraftSums(
                [.. _segments.Select(segment => SumsOf(segment, byMeter, day => attendance.GetOrAdd(day, Data.AttendanceAt)))],
                PeerSums.Of(Data.Meters.Select(meter => (meter, meter.Load.From(Data.First))), Plan, Data.Calendar),
                [
                    .. byLead.Select(lead =>
                        Joiners.Peers(lead.Select(forecast => (_customers[forecast.MeterId], forecast)), Plan, Data.Calendar)
                    ),
                ]
            )
        );
    }

    /// <summary>Shapes the joiners, moves the meters towards their totals, and gives each its quantiles.</summary>
    /// <returns>For each lead, the meters and the sums of each segment.</returns>
    public (MeterForecast[] Meters, FinalSums[] Sums)[] Finish(
        Draft draft,
        IReadOnlyList<Balance> balances,
        ForecastState state,
        Work work
    )
    {
        Dictionary<string, string> segmentOf = _segments
            .SelectMany(segment => segment.Meters.Select(meter => (meter.Id, segment.Id)))
            .ToDictionary();
        return work.Map([.. balances.Index()], (lead, part) =>
        {
            Balance balance = lead.Item;
            Dictionary<string, Allowance> allowances = _setting.AllowanceAt(lead.Index);
            MeterForecast[] meters = part.Map(draft.ByLead[lead.Index], (forecast, _) =>
            {
                Meter meter = _customers[forecast.MeterId];
                Series movable = Reconciler.Movable(meter.Load, forecast, _setting.Leads[lead.Index]);
                forecast = Joiners.Shaped(meter, forecast, balance.Shapes, Plan, Data.Calendar);

                // The segment first, so that the portfolio has the last word.
                foreach (string total in new[] { segmentOf[meter.Id], Meter.TotalId }.Distinct())
                {
                    forecast = Reconciler.Moved(forecast, movable, balance.Shares.GetValueOrDefault(total));
                }

                Allowance allowance = _setting.Curtailments.AddedTo(
                    allowances.GetValueOrDefault(LocationModel.NameOf(meter)),
                    meter.Id,
                    _setting.Leads[lead.Index]
                );
                return _setting.WithIntervals(allowance.Lifted(forecast), lead.Index, meter, allowance, state);
            });
            return (
                meters,
                meters
                    .GroupBy(meter => segmentOf[meter.MeterId], FinalSums.Of)
                    .Select(segment => FinalSums.Join(segment.Key, [.. segment]))
                    .ToArray()
            );
        });
    }

    private TotalSums SumsOf(Total segment, Dictionary<string, MeterForecast?[]> forecasts, Func<int, Attendance> attendanceAt)
    {
        (PanelSum Sum, HashSet<string> Present)[] panels = Plan.FittedTotals is []
            ? []
            : Panel.In(_setting.Views, segment.Meters, Data, Plan);
        LeadSums At(Origin[] origins, int lead)
        {
            SeriesSum counted = new();
            SeriesSum beside = new();
            SeriesSum movable = new();
            SeriesSum size = new();
            var joiners = new LoanTally();

            // The panel seldom changes, so origins are taken in runs that have the same.
            (HashSet<string> Present, int First, int End)[] runs =
            [
                .. origins
                    .Zip(panels)
                    .GroupBy(each => each.Second.Present, each => each.First)
                    .Select(run => (run.Key, run.First().Start, run.Last().End)),
            ];
            foreach (Meter meter in segment.Meters)
            {
                if (forecasts[meter.Id][lead] is not { } forecast)
                {
                    continue;
                }

                Series own = forecast.Without(span => span.Reason == FallbackReason.Unknown || Joiners.IsJoining(span));
                Series moving = Reconciler.Movable(meter.Load, forecast, origins);
                counted.Add(own);
                movable.Add(moving);
                size.Add(moving.Map((_, kwh) => Math.Abs(kwh)));
                foreach ((_, int first, int end) in runs.Where(run => !run.Present.Contains(meter.Id)))
                {
                    beside.Add(own.Between(first, end));
                }

                if (Joiners.Awaiting(forecast) is { IsEmpty: false } awaiting)
                {
                    joiners.Add(Joiners.NeedOf(meter, Plan, Data.Calendar), chance: 1, awaiting);
                }
            }

            return new LeadSums(counted.Total(), beside.Total(), movable.Total(), size.Total(), joiners.Loans());
        }

        return new TotalSums(
            segment.Id,
            Panel.SizeByLocation(segment.Meters, Plan),
            BookLoad.Of(segment.Meters, Data, Plan, attendanceAt),
            [.. panels.Select(panel => panel.Sum)],
            [.. _setting.Leads.Select(At)]
        );
    }
}
