using LoadForecast.Core;
using LoadForecast.Formats.Files;
using nietras.SeparatedValues;

namespace LoadForecast.Formats.Tables;

/// <summary>Delimited text.</summary>
internal sealed class TextRows : Rows
{
    private const int SniffedCharacters = 1 << 17;
    private const int SniffedLines = 100;

    // Commas come late, because they may be decimal marks.
    private static readonly (char Separator, string Format)[] Separators =
    [
        ('\t', "Text with tabs"),
        (';', "CSV with semicolons"),
        ('|', "Text with bars"),
        (',', "CSV"),
        (' ', "Text with spaces"),
    ];

    private readonly string _name;
    private readonly TextReader _text;
    private readonly SepReader _reader;

    // Where spaces separate, several in a row are one separator. These are then the columns that have something in them.
    private readonly List<int>? _filled;
    private int _linesRead;

    private TextRows(string name, TextReader text, char separator)
    {
        _name = name;
        _text = text;
        _filled = separator == ' ' ? [] : null;
        _reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
            .From(text);
    }

    public static Sheet Sheet(SourceFile file)
    {
        (char separator, string format) = FindSeparator(file);
        return new Sheet(file.Name, file.Stem, format, separator, () => Open(file.Name, TextFile.Open(file), separator));
    }

    public static TextRows Open(string name, TextReader text, char separator)
    {
        try
        {
            return new TextRows(name, text, separator);
        }
        catch (NotSupportedException cause)
        {
            throw TooLong(name, 1, cause);
        }
    }

    public override void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    protected override bool Advance()
    {
        Line = _linesRead + 1;
        try
        {
            if (!_reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException cause)
        {
            throw TooLong(_name, Line, cause);
        }

        SepReader.Row row = _reader.Current;
        Count = row.ColCount;
        _linesRead = Line + (row.LineNumberToExcl - row.LineNumberFrom == 1 ? 0 : BreaksWithin());
        if (_filled is not null)
        {
            KeepFilled(_filled);
        }

        if (Count > FileLimits.Columns)
        {
            throw TooWide();
        }

        return row.Span.Length <= FileLimits.LineLength ? true : throw TooLong(_name, Line);
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        ReadOnlySpan<char> cell = _reader.Current[_filled?[column] ?? column].Span.Trim();
        return cell is [.., '"' or '\u001a'] ? Unwrapped(cell) : cell;
    }

    // DOS ended its files with a control character, and ="007" is how exports keep a spreadsheet from making numbers of ids.
    private static ReadOnlySpan<char> Unwrapped(ReadOnlySpan<char> cell)
    {
        cell = cell.TrimEnd('\u001a');
        cell = cell is ['"', .. var quoted, '"']
            ? (quoted.Contains('"') ? quoted.ToString().Replace("\"\"", "\"") : quoted)
            : cell;
        return (cell is ['=', '"', .. var literal, '"'] && !literal.Contains('"') ? literal : cell).Trim();
    }

    private static InputException TooLong(string name, int line, Exception? cause = null) =>
        new(
            $"{name}, line {line}: the line is longer than {FileLimits.LineLength:N0} characters. Look for a quotation mark that is not closed.",
            cause
        );

    private static (char, string) FindSeparator(SourceFile file)
    {
        var head = new char[SniffedCharacters];
        using (StreamReader text = TextFile.Open(file))
        {
            head = head[..text.ReadBlock(head)];
        }

        string[] lines = [.. new string(head).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(SniffedLines)];

        // Titles come first, so the later lines show the table.
        string[] later = lines[(lines.Length / 2)..];
        (char Separator, string)[] likely =
        [
            .. Separators.Where(candidate =>
                later.Count(line => Unquoted(line).Trim(' ').Contains(candidate.Separator)) * 2 >= Math.Max(later.Length, 1)
            ),
        ];
        bool SetsOffDates(char separator) =>
            later.Any(line => line.Split(separator).Any(cell => StampParser.LooksLikeTime(cell.Trim(' ', '"'))));

        // Spaces are in names and stamps too, so they separate only where nothing else does and there are numbers between them.
        return likely
            .Where(candidate => candidate.Separator != ' ')
            .OrderByDescending(candidate => SetsOffDates(candidate.Separator))
            .ThenByDescending(candidate => lines[0].Contains(candidate.Separator))
            .Concat(
                likely.Where(_ =>
                    later.Any(line => line.Trim(' ').Split(' ') is [_, .., var last] && NumberParser.LooksLikeNumber(last))
                )
            )
            .FirstOrDefault(Separators[3]);
    }

    // A separator within quotation marks separates nothing.
    private static string Unquoted(string line) => string.Join('"', line.Split('"').Where((_, part) => part % 2 == 0));

    private InputException TooWide() =>
        new(
            $"{_name}, line {Line}: there are {Count:N0} columns, and a file may have {FileLimits.Meters:N0} meters. Split the file."
        );

    private void KeepFilled(List<int> filled)
    {
        filled.Clear();
        filled.AddRange(Enumerable.Range(0, Count).Where(column => !_reader.Current[column].Span.IsEmpty));
        Count = filled.Count;
    }

    // A quotation mark in the middle of a cell, as in 5" pipe, would otherwise swallow the lines up to the next one.
    private int BreaksWithin()
    {
        SepReader.Row row = _reader.Current;
        for (int column = 0; column < row.ColCount; column++)
        {
            if (row[column].Span.ContainsAny('\n', '\r') && row[column].Span.Trim() is not ['"', .., '"'])
            {
                throw new InputException(
                    $"{_name}, line {Line}, column {column + 1}: a quotation mark is not closed. Remove it, or put the whole cell in quotation marks."
                );
            }
        }

        return Math.Max(row.Span.Count('\n'), row.Span.Count('\r'));
    }
}
