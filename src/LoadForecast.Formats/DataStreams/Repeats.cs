using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Puts a stream's readings in order of time, with one for each interval.</summary>
internal static class Repeats
{
    private const int FewConflicts = 4;

    public static Span<Reading> Merge(Span<Reading> readings, StreamSet file, FileReport report, string meter)
    {
        if (IsOrdered(readings, 1))
        {
            return readings;
        }

        if (IsOrdered(readings, -1))
        {
            readings.Reverse();
            return readings;
        }

        readings.Sort((a, b) => (a.Time, a.Minutes, a.Line).CompareTo((b.Time, b.Minutes, b.Line)));
        int kept = 1;
        int duplicates = 0;
        int conflicts = 0;
        string example = "";
        foreach (Reading later in readings[1..])
        {
            ref Reading earlier = ref readings[kept - 1];
            if ((later.Time, later.Minutes) != (earlier.Time, earlier.Minutes))
            {
                readings[kept++] = later;
            }
            else if (file.RepeatsAddUp && !earlier.IsBlank && !later.IsBlank)
            {
                report.Assume("Rows with the same register and time are registers that share a label, and were added up.");
                earlier = earlier with
                {
                    Value = earlier.Value + later.Value,
                    Mark = earlier.Mark with { Remarks = earlier.Mark.Remarks | later.Mark.Remarks },
                };
            }
            else if (earlier.IsBlank || later.IsBlank || later.Mark.RevisedAt != earlier.Mark.RevisedAt)
            {
                earlier = earlier.IsBlank || (!later.IsBlank && later.Mark.Supersedes(earlier.Mark)) ? later : earlier;
            }
            else
            {
                bool isSame = (float)later.Value == (float)earlier.Value;
                duplicates = duplicates + (isSame ? 1 : 0);
                conflicts = conflicts + (isSame ? 0 : 1);
                example =
                    isSame || conflicts > 1
                        ? example
                        : $"lines {earlier.Line} and {later.Line} give {(float)earlier.Value} and {(float)later.Value} for {Reading.InWords(later.Time)} UTC";
                Remarks remarks =
                    later.Mark.Remarks
                    | (earlier.Mark.Remarks & Remarks.Conflict)
                    | (isSame ? Remarks.Duplicate : Remarks.Conflict);
                earlier = later with { Mark = later.Mark with { Remarks = remarks } };
            }
        }

        string whose = $"Meter {InputException.Quote(meter)}";
        if (conflicts > FewConflicts && conflicts * 2 > kept && !file.ExpectsRevisions)
        {
            throw report.Unanswered(
                $"{whose} has two values for most intervals: {example}. The columns are unclear: one of them must tell meters, registers or revisions apart.",
                Setting.Columns
            );
        }

        if (conflicts > 0)
        {
            report.Warn(
                $"{whose} has conflicting values for {Wording.Count(conflicts, "interval")}: {example}. The later line was kept."
            );
        }

        if (duplicates > 0)
        {
            report.Warn($"{whose} has {Wording.Count(duplicates, "duplicate reading")}, each counted once.");
        }

        return readings[..kept];
    }

    private static bool IsOrdered(ReadOnlySpan<Reading> readings, int direction)
    {
        for (int i = 1; i < readings.Length; i++)
        {
            if ((readings[i].Time - readings[i - 1].Time) * direction <= 0)
            {
                return false;
            }
        }

        return true;
    }
}
