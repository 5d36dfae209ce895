using System.Globalization;
using System.Text.RegularExpressions;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>Numbers as one table writes them. It has one decimal mark, so that 1.250 is never read two ways.</summary>
internal sealed partial class NumberParser
{
    private const double LargestNumber = 1e12;
    private const int ExactDigits = 15;

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, ExactDigits + 1).Select(power => Math.Pow(10, power))];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        [
            "",
            "nan",
            "na",
            "n/a",
            "#n/a",
            "#nv",
            "null",
            "none",
            "nil",
            "missing",
            "?",
            "-",
            "--",
            "\u2013",
            "\u2014",
            @"\N",
            "<na>",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    // Whether the other mark has been seen to group thousands.
    private readonly bool _isGrouped;
    private char _mark;

    public NumberParser(char mark) => _mark = mark;

    /// <summary>Learns the marks from some of a table's numbers.</summary>
    public NumberParser(IEnumerable<string> sample, char? separator, FileReport report)
    {
        string[] numbers = [.. sample.Select(cell => Bare(cell)).OfType<string>()];
        char[] proven = [.. numbers.Select(ProvenMark).Where(mark => mark != default)];
        string? either = numbers.FirstOrDefault(number => number.AsSpan().ContainsAny('.', ',') && ProvenMark(number) == default);
        _mark = report.Options.Decimals switch
        {
            DecimalMark.Point => '.',
            DecimalMark.Comma => ',',
            _ => proven.FirstOrDefault(),
        };
        if (_mark == default && either is not null)
        {
            // Whole numbers below a thousand beside 1,234 suggest thousands. So does a comma that had to be quoted.
            _mark = either.Contains(',') ? ',' : '.';
            bool hasHundreds = numbers.Any(number => number.Length == 3 && number.All(char.IsAsciiDigit));
            if (_mark == ',' ? separator != ';' || hasHundreds : separator == ';' && hasHundreds)
            {
                report.Ask(
                    $"In {Core.InputException.Quote(either)}, the mark may be a decimal mark or may group thousands.",
                    Setting.Decimals
                );
            }
            else if (separator == ';')
            {
                report.Assume($"The mark in numbers such as {either} was read as a decimal mark.", Setting.Decimals);
            }
        }

        // One 1.250 among 0,5 and 0,75 is more likely a slip than a reading a thousand times the others.
        char other = _mark == ',' ? '.' : ',';
        _isGrouped =
            report.Options.Decimals is not null
            || numbers.Any(number => (number.Contains(_mark) && number.Contains(other)) || number.Count(other) > 1)
            || numbers.Any(number => number.Split(_mark)[0].Length == 3 && !number.Contains(other));
    }

    public static bool IsMissing(ReadOnlySpan<char> text) => MissingWords.Contains(text);

    public static bool LooksLikeNumber(ReadOnlySpan<char> text) => Bare(text) is not null;

    /// <summary>Whether it is a remark in place of a number, or a number with a flag after it, such as "41s" or "0.5*".</summary>
    public static bool IsRemarkOrFlagged(ReadOnlySpan<char> text) =>
        Remark().IsMatch(text) || (Flagged().IsMatch(text) && Vocabulary.UnitOf(Vocabulary.Fold(UnitAfter(text))) is null);

    /// <summary>The unit that follows a number, as in "0.5 kWh".</summary>
    public static ReadOnlySpan<char> UnitAfter(ReadOnlySpan<char> text) =>
        text is [.., var last] && char.IsLetter(last) && text.LastIndexOfAnyInRange('0', '9') is >= 0 and var digit
            ? text[(digit + 1)..].Trim()
            : [];

    /// <summary>NaN for a cell that is blank or says that its value is missing.</summary>
    public bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        // Nearly every cell is a few digits around the mark, and this gives those exactly.
        long digits = 0;
        int mark = -1;
        int at = text is ['-', _, ..] ? 1 : 0;
        for (; at < text.Length && at < ExactDigits; at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                digits = (digits * 10) + (text[at] - '0');
            }
            else if (text[at] == _mark && mark < 0 && _mark != default)
            {
                mark = at;
            }
            else
            {
                break;
            }
        }

        if (at == text.Length && at > 0 && char.IsAsciiDigit(text[^1]))
        {
            value = (text[0] == '-' ? -digits : digits) / PowersOfTen[mark < 0 ? 0 : at - mark - 1];
            return Math.Abs(value) <= LargestNumber;
        }

        value = double.NaN;
        return IsMissing(text) || TryUnusual(text, out value);
    }

    // Without its sign's and its groups' ornaments, or null if it is no number.
    private static string? Bare(ReadOnlySpan<char> text)
    {
        text = text.TrimStart('\'');
        if (UnitAfter(text) is { IsEmpty: false } unit && new Label(unit.ToString()) is { Unit: not null, Rest: "" })
        {
            text = text[..^unit.Length].TrimEnd();
        }

        text = text switch
        {
            ['(', .. var owed, ')'] => $"-{owed}",
            [_, .., '-'] => $"-{text[..^1]}",
            ['\u2212', .. var size] => $"-{size}",
            _ => text,
        };
        string bare = SpacesInGroups().Replace(text.ToString(), "");
        return Number().IsMatch(bare) ? bare : null;
    }

    // The decimal mark, if the number can be read only one way.
    private static char ProvenMark(string number)
    {
        int last = number.AsSpan().LastIndexOfAny('.', ',');
        return last < 0 ? default
            : number.Count(number[last]) > 1 ? (number[last] == '.' ? ',' : '.')
            : OneGroup().IsMatch(number) ? default
            : number[last];
    }

    private bool TryUnusual(ReadOnlySpan<char> text, out double value)
    {
        if (
            !text.Contains(',')
            && (_mark == '.' || !text.Contains('.'))
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        )
        {
            return Math.Abs(value) <= LargestNumber;
        }

        value = double.NaN;
        if (Bare(text) is not { } bare)
        {
            return false;
        }

        _mark =
            _mark != default ? _mark
            : ProvenMark(bare) is not '\0' and var proven ? proven
            : bare.Contains('.') ? '.'
            : default;
        char other = _mark == ',' ? '.' : ',';
        if (bare.Contains(other) && !(ProvenMark(bare) == _mark && _mark != default) && !(_isGrouped && OneGroup().IsMatch(bare)))
        {
            return false;
        }

        bare = bare.Replace($"{other}", "").Replace(',', '.');
        return double.TryParse(bare, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && Math.Abs(value) <= LargestNumber;
    }

    [GeneratedRegex(
        @"^[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+|[0-9]{1,3}(,[0-9]{3})+(\.[0-9]+)?|[0-9]{1,3}(\.[0-9]{3})+(,[0-9]+)?)([eE][-+]?[0-9]+)?$"
    )]
    private static partial Regex Number();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[-+]?[0-9]+([.,][0-9]+)? ?([*#?!]+|\p{L}+|\(\p{L}+\))$")]
    private static partial Regex Flagged();

    // Words, or a spreadsheet's error.
    [GeneratedRegex(@"^(\D*|#DIV/0!)$")]
    private static partial Regex Remark();

    [GeneratedRegex(@"(?<=[0-9])[ '\u00a0\u202f\u2019](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex SpacesInGroups();
}
