using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Nem;

/// <summary>A 300 record, held back until the 400 records after it have given each interval its quality.</summary>
internal sealed class NemDay(int day, double[] values, char quality, uint revisedAt, int line)
{
    private const int FirstValue = 2;
    private const string Remedy = "Ask the sender for a sound file, since guessing could shift the readings.";

    private static readonly NumberParser Points = new('.');
    private static readonly NumberParser Commas = new(',');

    private readonly char[] _qualities = [.. Enumerable.Repeat(quality, values.Length)];

    /// <summary>Null if it has no values.</summary>
    public static NemDay? Read(Rows row, int minutes, StreamSet file, FileReport report)
    {
        int day =
            row[1].Length == 8 && NumericStamps.TryParse(row[1], out Stamp date)
                ? date.Day!.Value
                : throw Fault(file, row.Line, 1, $"{InputException.Quote(row[1])} is not a date like 20240601.");
        int flag = FirstValue;
        int filled = row.Filled;
        int expected = NodaConstants.MinutesPerDay / minutes;
        while (flag < filled && !IsQuality(row[flag]))
        {
            flag++;
        }

        if (flag == FirstValue && flag < filled)
        {
            report.Warn($"The 300 record in line {row.Line} has no values, so that day was passed over.");
            return null;
        }

        if (flag - FirstValue != expected)
        {
            throw Fault(
                file,
                row.Line,
                Math.Min(flag, filled),
                flag >= filled
                    ? "the 300 record has no quality flag, so it is cut short or broken across lines."
                    : $"there are {flag - FirstValue} values where a {minutes}-minute day has {expected}."
            );
        }

        var values = new double[expected];
        for (int i = 0; i < expected; i++)
        {
            values[i] = Number(row, FirstValue + i, file);
        }

        uint revisedAt =
            row[flag + 3].Length is 12 or 14 && NumericStamps.TryParse(row[flag + 3], out Stamp updated) && updated.Offset is null
                ? (uint)(((long)updated.Day!.Value * NodaConstants.SecondsPerDay) + updated.Second!.Value)
                : 0;
        return new NemDay(day, values, row[flag] is [var letter, ..] ? char.ToUpperInvariant(letter) : 'A', revisedAt, row.Line);
    }

    /// <summary>The standard has decimal points and no groups. A comma is the work of a spreadsheet.</summary>
    public static double Number(Rows row, int column, StreamSet file) =>
        (row[column].Contains(',') ? Commas : Points).TryParse(row[column], out double value)
            ? value
            : throw Fault(file, row.Line, column, $"{InputException.Quote(row[column])} is not a usable number.");

    public void SetQuality(Rows row, StreamSet file)
    {
        if (
            !int.TryParse(row[1], CultureInfo.InvariantCulture, out int first)
            || !int.TryParse(row[2], CultureInfo.InvariantCulture, out int last)
            || first < 1
            || first > last
            || last > values.Length
            || !IsQuality(row[3])
        )
        {
            throw Fault(
                file,
                row.Line,
                1,
                $"the 400 record does not give a quality to some of the intervals 1 to {values.Length}."
            );
        }

        _qualities.AsSpan(first - 1, last - first + 1).Fill(char.ToUpperInvariant(row[3][0]));
    }

    public void AddTo(StreamSet file, DataStream stream)
    {
        if (_qualities.Contains('V'))
        {
            throw Fault(
                file,
                line,
                FirstValue + values.Length,
                $"the day's quality varies, but its 400 records cover {values.Length - _qualities.Count('V')} of {values.Length} intervals."
            );
        }

        int minutes = NodaConstants.MinutesPerDay / values.Length;
        for (int i = 0; i < values.Length; i++)
        {
            file.Add(
                stream,
                new Reading(
                    (day * NodaConstants.MinutesPerDay) + (i * minutes),
                    Clock.Local,
                    minutes,
                    _qualities[i] == 'N' ? double.NaN : values[i],
                    new Mark(_qualities[i] is 'E' or 'S' or 'F' ? Remarks.Estimated : Remarks.None, revisedAt),
                    line
                )
            );
        }
    }

    private static bool IsQuality(ReadOnlySpan<char> cell) =>
        cell is [var letter, .. var method]
        && "AEFNSVaefnsv".Contains(letter)
        && method.Length <= 2
        && !method.ContainsAnyExceptInRange('0', '9');

    private static InputException Fault(StreamSet file, int line, int column, string problem) =>
        new($"{file.Place(line, column)}: {problem} {Remedy}");
}
