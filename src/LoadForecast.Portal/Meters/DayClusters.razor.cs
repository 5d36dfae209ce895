using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Meters;

/// <summary>A meter's DBSCAN clusters and outlier days, on a calendar and as mean days.</summary>
public partial class DayClusters(NavigationManager navigation)
{
    private const int MostClustersNamed = 5;

    private static readonly string[] Weekdays = ["Mon", "", "Wed", "", "Fri", "", "Sun"];

    private (Consistency, string?)? _drawn;
    private Kind[] _kinds = [];
    private DateOnly[] _outliers = [];
    private DateOnly? _compared;
    private XyData? _chart;

    [Parameter, EditorRequired]
    public required Consistency Consistency { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<DayLoad> Days { get; set; }

    [Parameter, EditorRequired]
    public TimeGrid Grid { get; set; }

    /// <summary>An outlier day to draw too, as in the URL.</summary>
    [Parameter]
    public string? Compared { get; set; }

    private int Clusters => Consistency.Labels.Max() + 1;

    private DateOnly FirstDay => Consistency.Days[0].ToDateOnly();

    private IEnumerable<DateOnly> Months =>
        Enumerable
            .Range(FirstDay.Day <= 10 ? 0 : 1, int.MaxValue - 1)
            .Select(months => FirstDay.AddDays(1 - FirstDay.Day).AddMonths(months))
            .TakeWhile(month => month <= Consistency.Days[^1].ToDateOnly());

    protected override void OnParametersSet()
    {
        if (_drawn == (Consistency, Compared))
        {
            return;
        }

        _drawn = (Consistency, Compared);
        ILookup<int, DateOnly> labelled = Consistency
            .Labels.Zip(Consistency.Days)
            .ToLookup(day => day.First, day => day.Second.ToDateOnly());
        DateOnly[][] clusters =
        [
            .. labelled
                .Where(label => label.Key != Dbscan.Outlier)
                .Select(label => label.ToArray())
                .OrderByDescending(days => days.Length),
        ];
        _outliers = [.. labelled[Dbscan.Outlier]];
        _compared = _outliers.Cast<DateOnly?>().FirstOrDefault(day => $"{day:O}" == Compared);
        Kind[] kinds =
        [
            .. clusters
                .Take(MostClustersNamed)
                .Select((days, rank) => new Kind($"Cluster {rank + 1}", Look.ColourOf(rank), days)),
            new("Smaller clusters", Look.ColourOf(6), [.. clusters.Skip(MostClustersNamed).SelectMany(days => days)]),
            new("Outlier days", Look.NeutralColour, _outliers),
        ];
        _kinds = [.. kinds.Where(kind => kind.Days.Length > 0)];
        IEnumerable<XySeries> lines = _kinds.Select(kind => Line(kind, XyStyle.Line));
        _chart = DayCharts.OverTheDay(
            DayCharts.UnitOf(Grid),
            _compared is { } chosen
                ? lines.Append(Line(new Kind(Texts.Weekday(chosen), Look.ActualColour, [chosen]), XyStyle.Dashed))
                : lines
        );
    }

    private static int WeekdayOf(DateOnly day) => ((int)day.DayOfWeek + 6) % 7;

    // The first column holds the weekdays' names.
    private int ColumnOf(DateOnly day) => 2 + (Math.Max(0, day.DayNumber - FirstDay.DayNumber + WeekdayOf(FirstDay)) / 7);

    private XySeries Line(Kind kind, XyStyle style) =>
        DayCharts.Line(
            kind.Name,
            kind.Colour,
            DayLoad.Typical(Days.IntersectBy(kind.Days, day => day.Day.ToDateOnly()), Grid.StepsPerDay),
            style
        );

    private sealed record Kind(string Name, string Colour, DateOnly[] Days);
}
