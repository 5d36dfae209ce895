using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Predictions;

public static class ModelNotes
{
    private const int MostNotes = 12;
    private const int MostNames = 3;

    /// <summary>What the fitted models say of themselves. A note that does not hold for all the meters says whom it is about.</summary>
    public static IReadOnlyList<string> Of(Forecaster forecaster)
    {
        TrainingPlan plan = forecaster.Plan;
        string Subject(int[] groups)
        {
            int all = plan.Grouping.Groups.Count;
            if (groups.Count(group => group < all) == all && all > 0)
            {
                return "";
            }

            string names = string.Join(", ", groups.Take(MostNames).Select(group => plan.Groups[group].Name));
            string more = groups.Length > MostNames ? $" and {groups.Length - MostNames} more" : "";
            return $"For {names}{more}: ";
        }

        string[] notes =
        [
            .. forecaster
                .Groups.SelectMany(group => group.Model.Notes.Select(note => (Note: note, group.Index)))
                .GroupBy(note => note.Note, note => note.Index)
                .Select(note => Subject([.. note]) + note.Key),
            .. LocationNotes.Of(plan),
        ];
        return notes.Length <= MostNotes
            ? notes
            : [.. notes[..MostNotes], $"And {notes.Length - MostNotes} more notes on single groups."];
    }
}
