using LoadForecast.Evaluation.Analysis;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;

namespace LoadForecast.Portal.Reports;

public partial class ErrorsByMeters
{
    private IReadOnlyList<Division> Attributes => Focus.Analysis.ByAttribute;

    private int Chosen => Attributes.Index().FirstOrDefault(each => each.Item.Name == State["attribute"]).Index;

    private static int HeightOf(Division division, int entries) => 110 + (division.Parts.Count * (18 + (10 * entries)));

    private BarData Across(IReadOnlyList<ScoredEntry> entries, Func<ScoredEntry, Division> division) =>
        Bars(entries, entry =>
            division(entry).Parts.Select(part => part.Errors with { Name = $"{part.Errors.Name} ({part.Meters:N0})" })
        ) with
        {
            IsHorizontal = true,
        };
}
