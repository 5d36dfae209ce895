using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Nem;

/// <summary>AEMO's NEM12, and NEM13 as far as to say what it holds.</summary>
internal sealed class NemReader(Sheet sheet, FileReport report)
{
    public const string Nem12 = "NEM12";
    public const string Nem13 = "NEM13";

    private const int RowsSearched = 25;

    private readonly StreamSet _streams = new(sheet.Name, (line, column) => $"{sheet.Name}, line {line}, column {column + 1}")
    {
        ExpectsRevisions = true,
    };

    private readonly Dictionary<(string Suffix, string Unit), StreamKind> _kinds = [];
    private (DataStream DataStream, int Minutes)? _channel;
    private NemDay? _day;

    public static bool Recognises(Sheet sheet)
    {
        bool hasChannel = false;
        foreach (SampledRow row in sheet.Top.Take(RowsSearched))
        {
            if (
                (row[0] is "100" && row[1].StartsWith("NEM1", StringComparison.OrdinalIgnoreCase))
                || (row[0] is "300" && hasChannel && row[1].Length == 8)
                || (row[0] is "250" && row[7] is "E" or "I" && row[9].Length == 14)
            )
            {
                return true;
            }

            hasChannel = row[0] is "200" && row[4] is [>= 'A' and <= 'Z', _];
        }

        return false;
    }

    public StreamSet Read()
    {
        using Rows row = sheet.Open();
        bool isOpen = false;
        bool hasStarted = false;
        while (row.Next())
        {
            if (row[0] is not "400")
            {
                _day?.AddTo(_streams, _channel!.Value.DataStream);
                _day = null;
            }

            if (row[0] is "200" or "250" && !isOpen)
            {
                report.Warn(
                    hasStarted
                        ? $"Line {row.Line} has data after the 900 end record. It was read too."
                        : "It has no 100 header record.",
                    topic: $"{hasStarted}"
                );
            }

            if (!Take(row) && hasStarted)
            {
                throw Fault(
                    row,
                    0,
                    $"{InputException.Quote(row[0])} is not a type of record. A record may be broken across lines: ask for the file again."
                );
            }

            hasStarted |= row[0] is "100" or "200" or "250";
            isOpen = hasStarted && row[0] is not "900";
        }

        _day?.AddTo(_streams, _channel!.Value.DataStream);
        if (isOpen)
        {
            report.Warn("It has no 900 end record. Check that the file is complete.");
        }

        report.Format ??= Nem12;
        report.Assume("Its times are market time, UTC+10 all year, as the standard lays down.", Setting.FileTimeZone);
        _streams.Zone = Core.Time.TimeZones.Named(report.Options.FileTimeZone ?? "UTC+10");
        report.ThrowIfOpen();
        return _streams;
    }

    private bool Take(Rows row)
    {
        switch (row[0])
        {
            case "200":
                _channel =
                    int.TryParse(row[8], CultureInfo.InvariantCulture, out int minutes)
                    && minutes is > 0 and <= 60
                    && 60 % minutes == 0
                        ? (StreamSet.Of(_streams.Meter(row[1], row.Line, 1), Kind(row[4], row[7], row[4])), minutes)
                        : throw Fault(
                            row,
                            8,
                            $"{InputException.Quote(row[8])} is not an interval length. It is 5, 15 or 30 in a sound file."
                        );
                return true;
            case "300":
                _day = NemDay.Read(
                    row,
                    _channel?.Minutes ?? throw Fault(row, 0, "a 300 record comes before any 200 record. Ask for the whole file."),
                    _streams,
                    report
                );
                return true;
            case "400":
                _day?.SetQuality(row, _streams);
                return true;
            case "250":
                TakeRegisterReads(row);
                return true;
            default:
                return row[0] is "100" or "500" or "550" or "900";
        }
    }

    // Its directions are seen from the grid: E is what the grid exports to the customer.
    private void TakeRegisterReads(Rows row)
    {
        int Minute(int column) =>
            NumericStamps.TryParse(row[column], out Stamp stamp)
                ? (stamp.Day!.Value * NodaTime.NodaConstants.MinutesPerDay) + ((stamp.Second ?? 0) / 60)
                : throw Fault(
                    row,
                    column,
                    $"{InputException.Quote(row[column])} is not a time like 20240601143000. Ask for the file again."
                );

        report.Format ??= Nem13;
        _streams.Add(
            StreamSet.Of(_streams.Meter(row[1], row.Line, 1), Kind(row[4], row[19], row[7] is "I" ? "B" : "E")),
            new Reading(
                Minute(9),
                Clock.Local,
                Math.Max(Minute(14) - Minute(9), 7 * NodaTime.NodaConstants.MinutesPerDay),
                NemDay.Number(row, 18, _streams),
                new Mark(row[15] is ['A', ..] ? Remarks.None : Remarks.Estimated, 0),
                row.Line
            )
        );
    }

    private StreamKind Kind(ReadOnlySpan<char> suffix, ReadOnlySpan<char> unit, ReadOnlySpan<char> letter)
    {
        (string Suffix, string Unit) key = (suffix.ToString().ToUpperInvariant(), Vocabulary.Fold(unit));
        if (_kinds.TryGetValue(key, out StreamKind? known))
        {
            return known;
        }

        bool isReactive = key.Unit.Contains("va", StringComparison.Ordinal);
        EnergyUnit? energy = Vocabulary.UnitOf(key.Unit);
        Channel? channel = isReactive
            ? null
            : letter.ToString().ToUpperInvariant() switch
            {
                ['E', ..] => Channel.Import,
                ['B', ..] => Channel.Export,
                ['N', ..] => Channel.Net,
                _ => null,
            };
        if (channel is not null)
        {
            energy ??= report.Options.Unit;
        }

        if (channel is not null && energy is null)
        {
            report.Ask(
                $"The unit is unclear: channel {InputException.Quote(suffix)} is in {InputException.Quote(unit)}, which is not one that is known.",
                Setting.Unit
            );
        }

        return _kinds[key] = new StreamKind(
            key.Suffix,
            channel,
            energy ?? (key.Unit is "varh" or "vah" ? EnergyUnit.Wh : EnergyUnit.Kwh)
        )
        {
            Other =
                isReactive ? ("reactive or apparent energy", key.Unit.Contains('r') ? "kvarh" : "kVAh")
                : energy is null ? ("another quantity", key.Unit)
                : ("a check or average channel", "kWh"),
            StandardName = channel == Channel.Net ? "" : key.Suffix,
            IsPart = true,
            Values = ValueKind.Interval,
        };
    }

    private InputException Fault(Rows row, int column, string problem) => new($"{_streams.Place(row.Line, column)}: {problem}");
}
