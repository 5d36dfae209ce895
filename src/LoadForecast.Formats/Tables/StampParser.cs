using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>
/// Reads dates and times however they are spelled. One scanner serves instead of a list of patterns,
/// because it runs for each of many million rows, and because no pattern takes 24:00 or 25:00.
/// </summary>
internal ref struct StampParser(ReadOnlySpan<char> text, DateOrder order)
{
    public const int LatestHour = 26;

    private readonly ReadOnlySpan<char> _text = text;
    private int _at;

    private readonly char Next => _at < _text.Length ? _text[_at] : default;

    public static bool TryParse(ReadOnlySpan<char> text, DateOrder order, out Stamp stamp)
    {
        var parser = new StampParser(text.TrimStart('\''), order);
        return parser.TryStamp(out stamp) && parser.TryOffset(ref stamp) && parser._at == parser._text.Length;
    }

    /// <summary>Reads the likes of "00:00-00:15" and "2024-06-01 00:00 to 2024-06-01 01:00".</summary>
    public static bool TryParseRange(ReadOnlySpan<char> text, DateOrder order, out Stamp start, out Stamp end)
    {
        var parser = new StampParser(text, order);
        end = default;
        if (!parser.TryStamp(out start) || start.Second is null)
        {
            return false;
        }

        // What follows is the start's offset only if an end comes after it.
        StampParser withOffset = parser;
        Stamp offsetStart = start;
        if (withOffset.TryOffset(ref offsetStart) && offsetStart.Offset is not null && withOffset.TryEnd(out end))
        {
            start = offsetStart;
            return true;
        }

        return parser.TryEnd(out end);
    }

    public static bool TryParseOffset(ReadOnlySpan<char> text, out int minutes)
    {
        var parser = new StampParser(text, default);
        var stamp = new Stamp(null, 0, null);
        bool parsed = parser.TryOffset(ref stamp) && parser._at == text.Length;
        minutes = stamp.Offset ?? 0;
        return parsed && stamp.Offset is not null;
    }

    /// <summary>The stamp or the start of the range, in whichever order of day and month fits.</summary>
    public static Stamp? Sniff(ReadOnlySpan<char> text)
    {
        foreach (DateOrder order in (ReadOnlySpan<DateOrder>)[DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd])
        {
            if (TryParse(text, order, out Stamp stamp) || TryParseRange(text, order, out stamp, out _))
            {
                return stamp;
            }
        }

        return null;
    }

    public static bool LooksLikeTime(ReadOnlySpan<char> text) => Sniff(text) is not null;

    private bool TryEnd(out Stamp end)
    {
        int before = _at;
        Skip(" ");
        Word();
        Skip(" -\u2013/~");
        end = default;
        return _at > before && TryStamp(out end) && TryOffset(ref end) && _at == _text.Length && end.Second is not null;
    }

    private bool TryStamp(out Stamp stamp)
    {
        int from = _at;
        int? day = Date();
        if (day is null)
        {
            _at = from;
            stamp = new Stamp(null, Clock(afterDate: false), null);
            return stamp.Second is not null;
        }

        int afterDate = _at;
        Skip("Tt ,:_");
        stamp = new Stamp(day, Clock(afterDate: true), null);
        _at = stamp.Second is null ? afterDate : _at;
        return true;
    }

    private int? Date()
    {
        // A weekday may come first.
        int month = char.IsAsciiDigit(Next) ? 0 : MonthName();
        if (month == 0 && !char.IsAsciiDigit(Next))
        {
            Skip(" ,.");
            month = MonthName();
        }

        if (month > 0)
        {
            Skip(" -/.");
            (int dayOfMonth, _) = Number();
            Word();
            Skip(" ,-/");
            return Year(Number()) is { } year ? Stamp.DayOf(year, month, dayOfMonth) : null;
        }

        (int a, int digitsOfA) = Number();
        if (digitsOfA == 8 && Next == 'T')
        {
            return Stamp.DayOf(a / 10000, a / 100 % 100, a % 100);
        }

        char separator = Next;
        Skip("-/. ");
        int middle = MonthName();
        (int b, _) = middle > 0 ? (middle, 0) : Number();
        if (digitsOfA == 0 || (middle == 0 && (separator is not ('-' or '/' or '.') || Next != separator)))
        {
            return null;
        }

        Skip("-/., ");
        (int Value, int Digits) c = Number();
        return digitsOfA == 4 ? (c.Digits <= 2 ? Stamp.DayOf(a, b, c.Value) : null)
            : digitsOfA > 2 || Year(c) is not { } last ? null
            : order == DateOrder.Ymd && c.Digits == 2 && middle == 0 ? Stamp.DayOf(Year((a, 2))!.Value, b, c.Value)
            : order == DateOrder.Mdy && middle == 0 ? Stamp.DayOf(last, a, b)
            : Stamp.DayOf(last, b, a);

        static int? Year((int Value, int Digits) year) =>
            year.Digits == 4 ? year.Value
            : year.Digits == 2 ? year.Value + (year.Value < 70 ? 2000 : 1900)
            : null;
    }

    // In seconds. A point separates hours and minutes only after a date, since 12.30 alone is a number.
    private int? Clock(bool afterDate)
    {
        (int hour, int digits) = Number();
        int minute = 0;
        int second = 0;
        bool hasMinutes = true;
        if (afterDate && digits is 4 or 6)
        {
            (hour, minute, second) = digits == 4 ? (hour / 100, hour % 100, 0) : (hour / 10000, hour / 100 % 100, hour % 100);
        }
        else if (digits is not (1 or 2))
        {
            return null;
        }
        else if (SkipPass() || Next is ':' or 'h' || (afterDate && Next == '.'))
        {
            char separator = _text[_at++];
            (minute, digits) = Number();
            if (digits == 2 && Next == separator)
            {
                _at++;
                (second, digits) = Number();
                if (Next is '.' or ',')
                {
                    second += ++_at < _text.Length && Next >= '5' ? 1 : 0;
                    Skip("0123456789");
                }
            }

            if (digits != 2)
            {
                return null;
            }
        }
        else
        {
            hasMinutes = false;
        }

        if (HalfOfDay() is { } half)
        {
            hour = hour <= 12 ? (hour % 12) + half : int.MaxValue;
        }
        else if (!hasMinutes && !afterDate)
        {
            return null;
        }

        return hour <= LatestHour && minute < 60 && second <= 60 ? (hour * 3600) + (minute * 60) + second : null;
    }

    // German files call the two passes of the repeated hour 2A:00 and 2B:00. Their order says the same.
    private bool SkipPass()
    {
        bool isThere = _text[_at..] is ['A' or 'B', ':', ..];
        _at += isThere ? 1 : 0;
        return isThere;
    }

    private int? HalfOfDay()
    {
        ReadOnlySpan<char> rest = _text[_at..].TrimStart();
        int length = rest switch
        {
            [_, 'm' or 'M', ..] => 2,
            [_, '.', 'm' or 'M', '.', ..] => 4,
            _ => 0,
        };
        if (length == 0 || rest[0] is not ('a' or 'A' or 'p' or 'P'))
        {
            return null;
        }

        _at = _text.Length - rest.Length + length;
        return rest[0] is 'p' or 'P' ? 12 : 0;
    }

    // True if there is none.
    private bool TryOffset(ref Stamp stamp)
    {
        if (_at == _text.Length)
        {
            return true;
        }

        Skip(" ");
        ReadOnlySpan<char> name = Word();
        int? offset = name is "Z" ? 0 : Vocabulary.OffsetOf(name);
        if (Next is '+' or '-' && _at + 1 < _text.Length && char.IsAsciiDigit(_text[_at + 1]) && (name.IsEmpty || offset == 0))
        {
            int sign = _text[_at++] == '-' ? -1 : 1;
            (int hours, int digits) = Number();
            (hours, int minutes) = digits == 4 ? Math.DivRem(hours, 100) : (hours, 0);
            if (Next == ':')
            {
                _at++;
                minutes = Number().Value;
            }

            offset = hours <= 14 && minutes is 0 or 30 or 45 ? sign * ((hours * 60) + minutes) : null;
        }

        // The name of the zone in brackets adds nothing to an offset.
        _at = offset is not null && _text[_at..] is ['[', .., ']'] or [' ', '(', .., ')'] ? _text.Length : _at;
        stamp = stamp with { Offset = offset };
        return offset is not null && stamp.Second is not null;
    }

    private int MonthName() => char.IsLetter(Next) ? Vocabulary.MonthOf(Word()) : 0;

    private (int Value, int Digits) Number()
    {
        int value = 0;
        int from = _at;
        for (; char.IsAsciiDigit(Next) && _at - from < 9; _at++)
        {
            value = (value * 10) + (_text[_at] - '0');
        }

        return (value, _at - from);
    }

    private ReadOnlySpan<char> Word()
    {
        int from = _at;
        while (char.IsLetter(Next))
        {
            _at++;
        }

        return _text[from.._at];
    }

    private void Skip(string any)
    {
        while (_at < _text.Length && any.Contains(char.IsWhiteSpace(Next) ? ' ' : Next))
        {
            _at++;
        }
    }
}
