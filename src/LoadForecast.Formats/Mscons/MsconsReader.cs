using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Mscons;

/// <summary>EDIFACT's MSCONS: under each location (LOC) and register (PIA) come quantities (QTY), each followed by its times (DTM).</summary>
internal sealed class MsconsReader(string name, FileReport report)
{
    private readonly StreamSet _streams = new(name, (segment, _) => $"{name}, segment {segment}") { ExpectsRevisions = true };
    private readonly MsconsKinds _kinds = new(report);
    private List<DataStream>? _meter;
    private string _register = "";
    private Segment? _quantity;
    private Time? _start;
    private Time? _end;
    private Time? _firstStart;
    private Time? _nextStart;
    private uint _writtenAt;
    private int _minutes;
    private int _messageFrom;
    private bool _isCancellation;
    private bool _hasClockTimes;

    public static StreamSet Read(SourceFile file, FileReport report)
    {
        using StreamReader text = TextFile.Open(file);
        return new MsconsReader(file.Name, report).Read(Segment.ReadAll(text, file.Name));
    }

    private StreamSet Read(IEnumerable<Segment> segments)
    {
        report.Format ??= "MSCONS";
        bool isInInterchange = false;
        foreach (Segment segment in segments)
        {
            if (segment.Tag is not ("DTM" or "STS"))
            {
                AddQuantity();
            }

            isInInterchange = segment.Tag == "UNB" || (isInInterchange && segment.Tag != "UNZ");
            Take(segment);
        }

        if (_messageFrom > 0 || isInInterchange)
        {
            throw new InputException($"{name} is cut short: it ends before its UNT or UNZ segment. Ask for the file again.");
        }

        _streams.Zone = (report.Options.FileTimeZone ?? report.Options.TimeZone) is { } zone ? TimeZones.Named(zone) : null;
        if (_hasClockTimes && _streams.Zone is not null)
        {
            report.Assume($"Its times have no offset, and were read as clock times in {_streams.Zone.Id}.", Setting.FileTimeZone);
        }

        report.ThrowIfOpen();
        return _streams;
    }

    private void Take(Segment segment)
    {
        switch (segment.Tag)
        {
            case "UNH" when segment[2, 0] != "MSCONS":
                throw new InputException(
                    $"{name} is an EDIFACT message of the type {InputException.Quote(segment[2, 0])}, which holds no readings. Ask for MSCONS."
                );
            case "UNH":
                _messageFrom = segment.Number;
                _meter = null;
                _writtenAt = 0;
                _isCancellation = false;
                _minutes = 0;
                break;
            case "BGM" when segment[3, 0] == "1":
                _isCancellation = true;
                report.Warn(
                    $"The message in segment {segment.Number} cancels an earlier one, and was passed over. Undo the import of that one."
                );
                break;
            case "LOC" when _meter is null || segment[1, 0] == "172":
                // Austria writes the id last, and Germany first.
                _meter = _streams.Meter(segment[2, 0] == "" ? segment[2, 3] : segment[2, 0], segment.Number, 0);
                _register = "";
                _firstStart = null;
                _nextStart = null;
                break;
            case "LIN":
                _register = "";
                _nextStart = _firstStart;
                break;
            case "PIA" when segment[1, 0] == "5":
                _register = segment[2, 0];
                break;
            case "QTY" when !_isCancellation:
                _quantity = segment;
                _start = null;
                _end = null;
                break;
            case "DTM":
                TakeTime(segment);
                break;
            case "UNT":
                EndMessage(segment);
                break;
        }
    }

    private void TakeTime(Segment segment)
    {
        switch (segment[1, 0])
        {
            case "137":
                _writtenAt = (uint)Math.Max(TimeIn(segment).Minute, 0) * 60;
                break;
            case "672":
                _minutes =
                    int.TryParse(segment[1, 1], CultureInfo.InvariantCulture, out int minutes)
                    && minutes is > 0 and <= NodaConstants.MinutesPerDay
                        ? minutes
                        : throw Fault(segment, $"{InputException.Quote(segment[1, 1])} is not a length in minutes.");
                break;
            case "163" or "9" or "7" when _quantity is null:
                _nextStart = _firstStart = TimeIn(segment);
                break;
            case "163" or "7":
            case "9" when _start is null:
                _start = TimeIn(segment);
                break;
            case "164":
                _end = TimeIn(segment);
                break;
        }
    }

    private void EndMessage(Segment segment)
    {
        int count = segment.Number - _messageFrom + 1;
        if (int.TryParse(segment[1, 0], CultureInfo.InvariantCulture, out int promised) && promised != count)
        {
            report.Warn(
                $"The message that ends in segment {segment.Number} promises {promised:N0} segments, but has {count:N0}. Check that the file is complete."
            );
        }

        _messageFrom = 0;
    }

    private void AddQuantity()
    {
        if (_quantity is not { } quantity)
        {
            return;
        }

        // Older versions give only the first time and the length, and let the quantities follow one another.
        Time start = _start ?? _nextStart ?? throw Fault(quantity, "the quantity has no time.");
        int minutes = _start is not null && _end is { } end ? Math.Max(end.Minute - start.Minute, 0) : _minutes;
        (_quantity, _nextStart) = (null, _minutes > 0 ? start with { Minute = start.Minute + _minutes } : _firstStart);
        _hasClockTimes |= start.Clock == Clock.Local;
        if (
            !double.TryParse(quantity[1, 1].Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !(Math.Abs(value) < 1e12)
        )
        {
            throw Fault(quantity, $"{InputException.Quote(quantity[1, 1])} is not a usable number.");
        }

        // 20 is a value that is not to be used. The others here are substitutes, estimates, forecasts, proposals and provisional values.
        Remarks remarks = quantity[1, 0] is "67" or "99" or "187" or "201" or "Z18" or "ZZZ" ? Remarks.Estimated : Remarks.None;
        _streams.Add(
            StreamSet.Of(
                _meter ?? throw Fault(quantity, "the quantity comes before any location."),
                _kinds.Of(_register, quantity[1, 2])
            ),
            new Reading(
                start.Minute,
                start.Clock,
                minutes,
                quantity[1, 0] == "20" ? double.NaN : value,
                new Mark(remarks, _writtenAt),
                quantity.Number
            )
        );
    }

    // Such as 202405122200+00: the digits, and perhaps the hours ahead of UTC.
    private Time TimeIn(Segment segment)
    {
        string text = segment[1, 1];
        int digits = text.AsSpan().IndexOfAnyExceptInRange('0', '9') is >= 0 and var sign ? sign : text.Length;
        int offset = 0;
        return
            digits is 8 or 12 or 14
            && NumericStamps.TryCompact(text.AsSpan(0, digits), out Stamp stamp)
            && (digits == text.Length || StampParser.TryParseOffset(text.AsSpan(digits), out offset))
            ? new Time(
                (stamp.Day!.Value * NodaConstants.MinutesPerDay) + ((stamp.Second ?? 0) / 60) - offset,
                digits == text.Length ? Clock.Local : Clock.Utc
            )
            : throw Fault(segment, $"{InputException.Quote(text)} is not a time like 202406011430+00.");
    }

    private InputException Fault(Segment segment, string problem) =>
        new($"{_streams.Place(segment.Number, 0)}: {problem} Ask for the file again.");

    private readonly record struct Time(int Minute, Clock Clock);
}
