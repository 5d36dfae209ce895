using System.Text;
using LoadForecast.Core;
using nietras.SeparatedValues;

namespace LoadForecast.Formats.Csv;

/// <summary>Delimited text with named columns. It finds the header and the separator, and its errors name file, line and column.</summary>
internal sealed class CsvTable
{
    private const int MostTitleLines = 20;
    private const int LongestHeader = 1 << 16;
    private const string Separators = ",;\t|";

    private readonly string _name;
    private readonly SepReader _rows;
    private readonly CellParser _parser;
    private int _line,
        _linesRead;

    private CsvTable(TextReader text, string name, string[] required)
    {
        _name = name;
        (Columns, char separator, _linesRead) = FindHeader(text, required);
        _parser = new CellParser(separator);
        _rows = Options(separator).From(text);
    }

    /// <summary>The header's names, in lower case.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Calls <paramref name="read"/> on the table in a stream, which must have the <paramref name="required"/> columns.</summary>
    public static T Read<T>(Stream stream, string name, string[] required, Func<CsvTable, T> read)
    {
        name = InputException.Printable(name);
        try
        {
            using StreamReader text = TextFile.Open(stream, name);
            var table = new CsvTable(text, name, required);
            using (table._rows)
            {
                return read(table);
            }
        }
        catch (DecoderFallbackException cause)
        {
            throw new InputException($"{name} is not UTF-8 text. Save it as \"CSV UTF-8\".", cause);
        }
        catch (InvalidDataException cause)
        {
            throw new InputException($"{name} is damaged or cut short. Export or copy it again.", cause);
        }
        catch (NotSupportedException cause)
        {
            throw new InputException($"{name} has a line that never ends. Look for a quotation mark that is not closed.", cause);
        }
    }

    /// <summary>The column's index, or -1.</summary>
    public int IndexOf(string column) => Columns.ToList().IndexOf(column);

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool NextRow()
    {
        while (_rows.MoveNext())
        {
            SepReader.Row row = _rows.Current;

            // Sep's own count is one too high on the first row of a reader without a header.
            (_line, _linesRead) = (_linesRead + 1, _linesRead + 1 + row.Span.Count('\n'));
            int filled = row.ColCount;
            while (filled > 0 && Text(filled - 1).IsEmpty)
            {
                filled--;
            }

            if (filled > Columns.Count)
            {
                throw Fault(
                    $"there are {filled} values under {Columns.Count} column names. Quote values that hold the separator, and write decimals with a point."
                );
            }

            if (filled > 0)
            {
                return true;
            }
        }

        return false;
    }

    public ReadOnlySpan<char> Text(int column) =>
        column >= 0 && column < _rows.Current.ColCount ? _rows.Current[column].Span.Trim() : [];

    /// <summary>The cell's number, or NaN if it is blank or says that it is missing.</summary>
    public float Number(int column) =>
        column >= _rows.Current.ColCount
            ? throw Fault(column, "the line ends before this column. Check that the file is complete.")
        : _parser.TryNumber(Text(column), out float value) ? value
        : throw Fault(
            column,
            $"{InputException.Quote(Text(column))} is not a usable number. Write it like 0.125, or leave it blank if it is missing."
        );

    /// <summary>The cell's time in seconds since 1970.</summary>
    public long UnixSeconds(int column) =>
        CellParser.TryTime(Text(column), out long seconds) ? seconds
        : Text(column).IsEmpty
            ? throw Fault(column, "the time is blank. Fill it in, or remove the row if it is a total or a note.")
        : throw Fault(
            column,
            $"{InputException.Quote(Text(column))} is not a time from 1970 to 2099 with its UTC offset. Write it like 2013-06-01T14:00:00Z or 2013-06-02T00:00:00+10:00."
        );

    public InputException Fault(int column, string problem) =>
        new($"{Place}, column {InputException.Printable(Columns[column])}: {problem}");

    private InputException Fault(string problem) => new($"{Place}: {problem}");

    private string Place => $"{_name}, line {_line}";

    private static SepReaderOptions Options(char separator) =>
        Sep.New(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    Unescape = true,
                    Trim = SepTrim.All,
                }
            );

    private (string[] Columns, char Separator, int Line) FindHeader(TextReader text, string[] required)
    {
        string[] closest = [];
        for (int line = 1; line <= MostTitleLines && ReadLine(text) is { } content; line++)
        {
            foreach (char separator in Separators.OrderByDescending(separator => content.Count(separator)))
            {
                string[] names = Names(content, separator);
                if (required.All(names.Contains))
                {
                    string? twice = names
                        .Where(name => name != "")
                        .CountBy(name => name)
                        .FirstOrDefault(name => name.Value > 1)
                        .Key;
                    return twice is null
                        ? (names, separator, line)
                        : throw new InputException(
                            $"{_name} has two columns named {InputException.Quote(twice)}. Remove or rename one."
                        );
                }

                closest =
                    closest.Length == 0 || required.Count(names.Contains) > required.Count(closest.Contains) ? names : closest;
            }
        }

        string needed = string.Join(",", required);
        throw new InputException(
            closest.Length == 0
                ? $"{_name} is empty. It needs the header {needed} and rows below it."
                : $"{_name} has no column {string.Join(" or ", required.Except(closest))}: its header is {InputException.Quote(string.Join(",", closest))}. Name the columns {needed}, or check that this is the right kind of file."
        );
    }

    private static string[] Names(string line, char separator)
    {
        using SepReader reader = Options(separator).FromText(line);
        string[] names = reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
        return
        [
            .. names
                .Select(name => name.Trim().ToLowerInvariant().Replace(' ', '_'))
                .Reverse()
                .SkipWhile(name => name == "")
                .Reverse(),
        ];
    }

    // TextReader.ReadLine would read a file without line breaks into memory whole.
    private static string? ReadLine(TextReader text)
    {
        var line = new StringBuilder();
        int c;
        while ((c = text.Read()) is not (-1 or '\n' or '\r') && line.Length < LongestHeader)
        {
            line.Append((char)c);
        }

        if (c == '\r' && text.Peek() == '\n')
        {
            text.Read();
        }

        return c == -1 && line.Length == 0 ? null : line.ToString();
    }
}
