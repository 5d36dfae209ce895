using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.MeterTables;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Market;

/// <summary>Rows with the same source are one run of intervals, in which each time comes once.</summary>
internal sealed record IntervalRow(WeatherSource Source, Instant Start, int Minutes, float[] Values, int Line);

/// <summary>Reads a market's table: a row for each interval, by its time or by its settlement period, with some columns of numbers.</summary>
internal sealed partial class IntervalRows(Table table, TimeColumns times, FileReport report)
{
    private const int MostRows = 5_000_000;
    private const int MostYears = 20;

    private readonly DateTimeZone? _zone = TableZone.Find(table, times, report);

    /// <summary>The shortest intervals that any of the rows has.</summary>
    public static TimeGrid GridOf(IReadOnlyList<IntervalRow> rows)
    {
        int minutes = rows.Min(row => row.Minutes);
        return new TimeGrid(minutes, (int)(rows[0].Start.ToUnixTimeSeconds() / 60 % minutes));
    }

    public static bool IsNumeric(Column column) => column.Mostly(cell => NumberParser.LooksLikeNumber(WithoutCurrency(cell)));

    /// <param name="valueOf">A price or a power, which holds for each part of its row's interval.</param>
    public Series SeriesOf(IReadOnlyCollection<IntervalRow> rows, TimeGrid grid, Func<IntervalRow, float> valueOf)
    {
        int first = rows.Min(row => grid.StepAt(row.Start));
        float[] values = Series.Missing(rows.Max(row => grid.StepAt(row.Start) + (row.Minutes / grid.Minutes)) - first);
        foreach (IntervalRow row in rows.Where(row => !float.IsNaN(valueOf(row))))
        {
            int step = grid.StepAt(row.Start);
            if (grid.StartOf(step) != row.Start || row.Minutes % grid.Minutes != 0)
            {
                throw Fault(row, $"its time does not fit the {grid.Minutes}-minute intervals of the other rows. Correct it.");
            }

            if (!float.IsNaN(values[step - first]) && values[step - first] != valueOf(row))
            {
                throw Fault(
                    row,
                    "its time has come before, with another value. Keep one area or model in a file, and one row for each interval."
                );
            }

            values.AsSpan(step - first, row.Minutes / grid.Minutes).Fill(valueOf(row));
        }

        return new Series(first, values);
    }

    public List<IntervalRow> Read(Column[] columns, Func<Rows, WeatherSource> sourceOf)
    {
        var numbers = new NumberParser(
            columns.SelectMany(column => column.Values, (_, cell) => WithoutCurrency(cell)),
            table.Sheet.Separator,
            report
        );
        var clock = new WeatherClock(table, times, report);
        var odd = new OddRows(report);
        report.ThrowIfOpen();
        List<(IntervalRow Row, int? Period)> read = [];
        using Rows row = table.Open();
        int seen = 0;
        float Number(Column column) =>
            numbers.TryParse(WithoutCurrency(row[column.Index].ToString()), out double value)
                ? (float)value
                : throw table.Fault(
                    row,
                    column.Index,
                    $"{InputException.Quote(row[column.Index])} is not a usable number. Correct it, or leave it blank if it is missing."
                );
        while (row.Next())
        {
            if (++seen > MostRows)
            {
                throw table.Fault(row, 0, $"there are over {MostRows:N0} rows. Split the file, or send only the total.");
            }

            if (times.TryRead(row, out RowTime time) is >= 0 and var faulty)
            {
                if (!ContextTables.IsAside(row, faulty, columns))
                {
                    odd.Add(times.Problem(row, faulty), TimeColumns.Remedy(row, faulty), seen);
                }

                continue;
            }

            table.CheckWidth(row, report);
            float[] values = Array.ConvertAll(columns, Number);
            if (
                clock.IsSkipped(time)
                && time.Slot is null
                && (values.All(float.IsNaN) || report.Options.SkippedHour == SkippedHour.Drop)
            )
            {
                continue;
            }

            WeatherSource source = sourceOf(row);
            Instant start = time.Slot is null ? clock.Of(time, source, row).Time : MidnightOf(time, row);
            read.Add((new IntervalRow(source, start, time.Minutes, values, row.Line), time.Slot));
        }

        odd.RequireFew(seen);
        report.ThrowIfOpen();
        List<IntervalRow> rows =
            read is [] ? []
            : read[0].Period is null ? ByTime(read.ConvertAll(each => each.Row))
            : ByPeriod(read);
        return rows is [] || rows.Max(each => each.Start) - rows.Min(each => each.Start) < Duration.FromDays(366 * MostYears)
            ? rows
            : throw Fault(
                rows.MaxBy(each => each.Start)!,
                $"the times span over {MostYears} years. Correct the dates, or split the file."
            );
    }

    private static string WithoutCurrency(string cell) => Currency().Replace(cell, "");

    [GeneratedRegex(@"\s*\p{Sc}\s*")]
    private static partial Regex Currency();

    private Instant MidnightOf(RowTime time, Rows row) =>
        (_zone ?? throw report.Unanswered(times.ZoneQuestion, Setting.TimeZone))
            .AtStartOfDay(Stamp.DateOf(time.Start.With(time.End).Day ?? throw times.Fault(row, times.Main)))
            .ToInstant();

    // Periods count the time that has passed since midnight, so a day has 46, 48 or 50 half hours.
    private List<IntervalRow> ByPeriod(List<(IntervalRow Row, int? Period)> read)
    {
        int first = read.Exists(each => each.Period == 0) ? 0 : 1;
        int count = read.Max(each => each.Period!.Value) + 1 - first;
        int minutes = report.Options.Interval
            ?? count switch
            {
                >= 23 and <= 25 => 60,
                >= 46 and <= 50 => 30,
                >= 92 and <= 100 => 15,
                >= 276 and <= 300 => 5,
                _ => throw report.Unanswered(
                    $"The interval is unclear: the periods of a day run up to {count}.",
                    Setting.Interval
                ),
            };
        IntervalRow Placed(IntervalRow row, int period)
        {
            Instant start = row.Start + Duration.FromMinutes((period - first) * minutes);
            return start.InZone(_zone!).Date == row.Start.InZone(_zone!).Date || row.Values.All(float.IsNaN)
                ? row with
                {
                    Start = start,
                    Minutes = minutes,
                }
                : throw Fault(
                    row,
                    $"{row.Start.InZone(_zone!).Date:uuuu-MM-dd} has no period {period} in {_zone!.Id}. Check the file's time zone."
                );
        }

        return read.ConvertAll(each => Placed(each.Row, each.Period!.Value));
    }

    // A market may go from hours to quarters within a file, so each day shows its own interval.
    private List<IntervalRow> ByTime(List<IntervalRow> rows)
    {
        bool areEnds = (report.Options.Stamps ?? new StampSides(table).Side) == StampSide.End;
        LocalDate DayOf(Instant time) => (areEnds ? time - Duration.Epsilon : time).InZone(_zone ?? DateTimeZone.Utc).Date;
        Instant[] stamps = [.. rows.Select(row => row.Start).Distinct().Order()];
        Dictionary<LocalDate, int> gaps = stamps
            .Zip(stamps.Skip(1), (time, next) => (Day: DayOf(areEnds ? next : time), Minutes: (int)(next - time).TotalMinutes))
            .Where(gap => TimeGrid.Supports(gap.Minutes))
            .GroupBy(gap => gap.Day, gap => gap.Minutes)
            .ToDictionary(day => day.Key, day => day.CountBy(gap => gap).MaxBy(gap => (gap.Value, -gap.Key)).Key);
        return rows.ConvertAll(row =>
        {
            int minutes = report.Options.Interval
                ?? (
                    TimeGrid.Supports(row.Minutes) ? row.Minutes
                    : gaps.TryGetValue(DayOf(row.Start), out int own) ? own
                    : gaps.Count > 0 ? gaps.MinBy(day => Math.Abs(Period.DaysBetween(day.Key, DayOf(row.Start)))).Value
                    : throw report.Unanswered("The interval is unclear: no two rows are 5 to 60 minutes apart.", Setting.Interval)
                );
            return row with { Start = areEnds ? row.Start - Duration.FromMinutes(minutes) : row.Start, Minutes = minutes };
        });
    }

    private InputException Fault(IntervalRow row, string problem) => new($"{table.Place(row.Line, times.Main)}: {problem}");
}
