using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Totals;

namespace LoadForecast.Forecasting.Partitions;

/// <summary>A partition's forecasts before joiners are shaped and totals reconciled.</summary>
/// <param name="ByLead">Each lead's, in the order of the meters.</param>
public sealed record Draft(IReadOnlyList<IReadOnlyList<MeterForecast>> ByLead);

/// <summary>All that the totals need of a partition's draft and readings. It names no meter.</summary>
/// <param name="Segments">One for each of its segments, or a single one if there are none.</param>
/// <param name="ReadPeers">What its readings have to lend.</param>
/// <param name="ForecastPeers">What its forecasts have to lend, at each lead.</param>
public sealed record DraftSums(IReadOnlyList<TotalSums> Segments, PeerSums[] ReadPeers, IReadOnlyList<PeerSums[]> ForecastPeers);

/// <summary>Some of a total's meters, added up.</summary>
/// <param name="Sizes">As <see cref="Panel.SizeByLocation"/>.</param>
/// <param name="Panels">One for each view, if totals have models of their own.</param>
public sealed record TotalSums(
    string Id,
    IReadOnlyDictionary<string, float> Sizes,
    BookLoad Book,
    IReadOnlyList<PanelSum> Panels,
    IReadOnlyList<LeadSums> Leads
)
{
    internal static TotalSums Join(string id, IReadOnlyList<TotalSums> parts)
    {
        if (parts is [var only])
        {
            return only with { Id = id };
        }

        List<PanelSum> panels = [];
        for (int view = 0; view < parts[0].Panels.Count; view++)
        {
            bool isSame = view > 0 && parts.All(part => ReferenceEquals(part.Panels[view], part.Panels[view - 1]));
            panels.Add(isSame ? panels[^1] : PanelSum.Join([.. parts.Select(part => part.Panels[view])]));
        }

        return new TotalSums(
            id,
            Panel.Join(parts.Select(part => part.Sizes)),
            BookLoad.Join([.. parts.Select(part => part.Book)]),
            panels,
            [.. parts[0].Leads.Select((_, lead) => LeadSums.Join([.. parts.Select(part => part.Leads[lead])]))]
        );
    }
}

/// <summary>Some meters' drafts at one lead, added up.</summary>
/// <param name="Counted">What they add to a total, but for <paramref name="Joiners"/>.</param>
/// <param name="BesidePanel">The part of that which is not of the panel.</param>
/// <param name="Movable">What reconciliation may move.</param>
/// <param name="MovableSize">The same without signs.</param>
public sealed record LeadSums(Series Counted, Series BesidePanel, Series Movable, Series MovableSize, IReadOnlyList<Loan> Joiners)
{
    internal static LeadSums Join(IReadOnlyList<LeadSums> parts)
    {
        Series Add(Func<LeadSums, Series> row) => Series.Sum(parts.Select(row));
        return new(
            Add(part => part.Counted),
            Add(part => part.BesidePanel),
            Add(part => part.Movable),
            Add(part => part.MovableSize),
            [.. parts.SelectMany(part => part.Joiners)]
        );
    }

    /// <summary>The same sums once the meters have moved by some shares of their sizes.</summary>
    internal LeadSums Moved(Series shares)
    {
        Series Plus(Series row, Series moving) => Series.Sum([row, moving.Map((step, kwh) => kwh * shares[step])]);
        return this with
        {
            Counted = Plus(Counted, MovableSize),
            Movable = Plus(Movable, MovableSize),
            MovableSize = Plus(MovableSize, Movable),
        };
    }
}
