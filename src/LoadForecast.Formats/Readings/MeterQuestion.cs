using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Readings;

/// <summary>Asks whose readings a file holds, where it names no meter and the portfolio leaves that in doubt.</summary>
public static class MeterQuestion
{
    private const int FilesOfAFeed = 3;
    private const double LargestRevisionShare = 0.2;

    /// <summary>For a file that is not in conflict with the portfolio, but with another that waits to be imported.</summary>
    public static Note Beside(string otherFile) =>
        new(NoteKind.Question, Text($"its readings differ from those of {otherFile} for the same times"), Setting.MeterId);

    public static void AskAmong(IEnumerable<string> known, FileReport report)
    {
        if (known.Any(id => id != MeterFiles.DefaultId))
        {
            throw report.Unanswered(Text("the portfolio's meters have ids"), Setting.MeterId);
        }
    }

    /// <param name="files">How many files the stored readings came in.</param>
    public static void AskIfRivals(MeterReadings stored, MeterReadings sent, int files, FileReport report)
    {
        // A meter that has been fed like this for a while gets corrections, which are short or resemble what they correct.
        var rivalry = Rivalry.Between(stored, sent);
        bool isCorrection =
            files >= FilesOfAFeed
            && (rivalry.Differing * 4 < stored.Grid.StepsPerDay || rivalry.ApartKwh <= LargestRevisionShare * rivalry.EarlierKwh);
        if (rivalry.AreRivals && !isCorrection)
        {
            throw report.Unanswered(
                Text($"{rivalry.Differing:N0} of its readings differ from those of '{MeterFiles.DefaultId}' for the same times"),
                Setting.MeterId
            );
        }
    }

    private static string Text(string doubt) =>
        $"The meter is unclear: the file names none, and {doubt}. Give its meter's id. A meter that came without one is called '{MeterFiles.DefaultId}'.";
}
