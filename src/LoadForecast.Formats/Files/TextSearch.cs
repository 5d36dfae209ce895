using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Files;

/// <summary>Looks for a word anywhere in a file, also in the columns and rows that an import passes over.</summary>
public static class TextSearch
{
    /// <summary>True too for a file that cannot be searched to its end.</summary>
    public static bool MayHold(Stream content, FileReport report, string word, Work work)
    {
        var whole = new Regex($@"(?<![\p{{L}}\d]|\d[.:]){Regex.Escape(word)}(?![\p{{L}}\d]|[.:]\d)");
        bool isFound = false;
        try
        {
            new Unpacker(content, report, work).ForEach(file =>
                isFound = isFound || (file.HasSheets ? Sheet.Of(file).Any(sheet => InCells(sheet, whole)) : InText(file, whole))
            );
            return isFound;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private static bool InText(SourceFile file, Regex word)
    {
        using StreamReader text = TextFile.Open(file);
        while (text.ReadLine() is { } line)
        {
            if (word.IsMatch(line))
            {
                return true;
            }
        }

        return false;
    }

    private static bool InCells(Sheet sheet, Regex word)
    {
        using Rows row = sheet.Open();
        while (row.Next())
        {
            for (int column = 0; column < row.Count; column++)
            {
                if (word.IsMatch(row[column]))
                {
                    return true;
                }
            }
        }

        return word.IsMatch(sheet.Title);
    }
}
