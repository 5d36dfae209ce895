using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Totals;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Partitions;

/// <summary>What the totals hand back to the partitions, for one lead.</summary>
/// <param name="Shares">For each total that is reconciled, as <see cref="Reconciler.Shares"/>.</param>
public sealed record Balance(SegmentShapes Shapes, IReadOnlyDictionary<string, Series> Shares);

/// <summary>What is known of a total before its meters are finished.</summary>
/// <param name="Actual">What its customers drew.</param>
/// <param name="Direct">At each lead, the forecast of its own model if it has one.</param>
public sealed record TotalDraft(
    string Id,
    IReadOnlyDictionary<string, float> Sizes,
    Series Actual,
    IReadOnlyList<MeterForecast?> Direct
);

/// <summary>The portfolio's two stages of a forecast. They see only the partitions' sums.</summary>
internal sealed class TotalsForecaster(ForecastSetting setting)
{
    /// <summary>Forecasts the totals that have models, and works out how far the meters are to move towards them.</summary>
    /// <returns>The portfolio and then any segments, and a balance for each lead.</returns>
    public (TotalDraft[] Totals, Balance[] Balances) Balance(IReadOnlyList<DraftSums> partitions, ForecastState state, Work work)
    {
        TotalSums[] parts =
        [
            .. partitions
                .SelectMany(partition => partition.Segments)
                .GroupBy(segment => segment.Id)
                .OrderBy(segment => segment.Key, StringComparer.Ordinal)
                .Select(segment => TotalSums.Join(segment.Key, [.. segment])),
        ];
        TotalSums[] sums = [TotalSums.Join(Meter.TotalId, parts), .. parts.Where(part => part.Id != Meter.TotalId)];
        var read = SegmentShapes.Of(partitions.SelectMany(partition => partition.ReadPeers));
        SegmentShapes[] shapes =
        [
            .. setting.Leads.Select(
                (_, lead) => SegmentShapes.Of(partitions.SelectMany(partition => partition.ForecastPeers[lead]))
            ),
        ];
        TotalDraft[] totals = work.Map(sums, (total, part) =>
            new TotalDraft(total.Id, total.Sizes, total.Book.Whole(read), Direct(total, shapes, state, part))
        );
        return (totals, [.. shapes.Select((own, lead) => new Balance(own, Shares(totals, sums, lead, own, state)))]);
    }

    /// <summary>Adds the finished meters up at one lead, and gives each total its quantiles. They do not list their meters.</summary>
    public TotalForecast[] Finish(
        IReadOnlyList<TotalDraft> totals,
        int lead,
        IReadOnlyList<FinalSums> segments,
        ForecastState state
    )
    {
        Origin[] origins = setting.Leads[lead];
        Dictionary<string, Allowance> allowances = setting.AllowanceAt(lead);
        ILookup<string, FinalSums> bySegment = segments.ToLookup(segment => segment.Id);

        // The portfolio has a total even while nobody is in supply.
        var nobody = new FinalSums(
            Meter.TotalId,
            new Series(origins[0].Start, new float[origins[^1].End - origins[0].Start]),
            default,
            default,
            [],
            []
        );
        return
        [
            .. from total in totals
            let sum = FinalSums
                .Join(total.Id, total.Id == Meter.TotalId ? [nobody, .. segments] : [.. bySegment[total.Id]])
                .AsForecast()
            where !sum.Values.IsEmpty
            let allowance = LocationAllowances.Over(allowances, total.Sizes)
            select new TotalForecast(
                setting.WithIntervals(sum, lead, new Meter(total.Id, total.Actual), allowance.Outside(sum.Quantiles), state),
                total.Direct[lead] is { } direct ? allowance.Lifted(direct).Values : default,
                []
            ),
        ];
    }

    private Dictionary<string, Series> Shares(
        TotalDraft[] totals,
        TotalSums[] sums,
        int lead,
        SegmentShapes shapes,
        ForecastState state
    )
    {
        Dictionary<string, Series> shares = [];
        LeadSums Reconciled(TotalDraft total, LeadSums own)
        {
            if (!setting.Forecaster.Entry.Options.IsOn(CommonOptions.Reconcile) || total.Direct[lead] is not { } direct)
            {
                return own;
            }

            Series sum = Series.Sum([own.Counted, Loan.Sum(own.Joiners, shapes)]);
            shares[total.Id] = state
                .Of(total.Id, lead, setting.Data.Calendar)
                .Reconciler.Shares(
                    setting.Data.Calendar,
                    setting.Leads[lead],
                    total.Actual,
                    direct.WithoutFallbacks(),
                    sum,
                    own.MovableSize
                );
            return own.Moved(shares[total.Id]);
        }

        LeadSums[] segments =
        [
            .. totals.Zip(sums).Skip(1).Select(segment => Reconciled(segment.First, segment.Second.Leads[lead])),
        ];
        Reconciled(totals[0], segments is [] ? sums[0].Leads[lead] : LeadSums.Join(segments));
        return shares;
    }

    // The model sees those of its panel that are present, scaled up to the size of the sum that it learnt from.
    private MeterForecast?[] Direct(TotalSums total, SegmentShapes[] shapes, ForecastState state, Work work)
    {
        if (setting.Forecaster.GroupOf(total.Id) is null)
        {
            return new MeterForecast?[setting.Leads.Length];
        }

        float trained = setting.Plan.PanelSizes?.GetValueOrDefault(total.Id) ?? 0;
        float ShareOf(PanelSum panel) => panel.Size / trained is > 0 and < float.PositiveInfinity and var share ? share : 1;
        ISiteWeather weather = setting.Felt.Over(total.Sizes);
        Dictionary<PanelSum, Meter> meters = total
            .Panels.Distinct<PanelSum>(ReferenceEqualityComparer.Instance)
            .ToDictionary<PanelSum, PanelSum, Meter>(
                panel => panel,
                panel => new Meter(total.Id, panel.Load().Map((_, kwh) => kwh / ShareOf(panel))) { Weather = weather },
                ReferenceEqualityComparer.Instance
            );
        MeterForecast Whole(MeterForecast ofPanel, int lead)
        {
            Origin[] origins = setting.Leads[lead];
            LeadSums sums = total.Leads[lead];
            Series others = Series.Sum([sums.BesidePanel, Loan.Sum(sums.Joiners, shapes[lead])]);
            float[] kwh = ofPanel.Values.ValuesBetween(origins[0].Start, origins[^1].End);
            foreach ((Origin origin, PanelSum panel) in origins.Zip(total.Panels))
            {
                for (int step = origin.Start; step < origin.End; step++)
                {
                    ref float whole = ref kwh[step - origins[0].Start];
                    whole = (panel.Read.IsEmpty ? 0 : whole * ShareOf(panel)) + (float.IsNaN(others[step]) ? 0 : others[step]);
                }
            }

            return ofPanel with
            {
                Values = new Series(origins[0].Start, kwh),
            };
        }

        return
        [
            .. setting
                .Forecast(view => meters[total.Panels[view]], state, work)
                .Select((ofPanel, lead) => ofPanel is null ? null : Whole(ofPanel, lead)),
        ];
    }
}
