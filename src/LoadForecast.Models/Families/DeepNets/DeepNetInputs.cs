using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.DeepNets;

/// <summary>
/// Ryu's Table 1: the latest business days with their dates, and the target day's weather and date. A day off takes the latest
/// days off instead. After its inputs, an example holds the profile that the outputs add to, and then what they should be.
/// </summary>
internal sealed record DeepNetInputs(int Slots, int Window, bool Extended, WeatherInputs Weather)
{
    // Five days off lie within three weeks.
    private const int DaysPerWindowDay = 7;

    public int DaysBack => Window * DaysPerWindowDay;

    public int Columns =>
        (Window * (Slots + 2)) + Weather.Measures.Length + (Extended ? (2 * Slots) + 14 + Weather.Measures.Length : 4);

    public static DeepNetInputs Load(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean(), WeatherInputs.Load(reader));

    public void Save(BinaryWriter writer)
    {
        Array.ForEach([Slots, Window], writer.Write);
        writer.Write(Extended);
        Weather.Save(writer);
    }

    public ReadOnlySpan<float> Targets(ReadOnlySpan<float> example) => example[^Slots..];

    /// <summary>The scaled load that an output stands for.</summary>
    public float Decode(ReadOnlySpan<float> example, int slot, float output) => example[Columns + slot] + output;

    public Examples Encode(IReadOnlyList<TargetDay> days)
    {
        var examples = new Examples(Columns + (2 * Slots), days.Count);
        for (int i = 0; i < days.Count; i++)
        {
            Encode(days[i], examples[i]);
        }

        return examples;
    }

    // Latest first. A history that is too short for them all repeats the earliest that it has.
    private int[] WindowOf(TargetDay day)
    {
        LocalCalendar calendar = day.View.Calendar;
        int[] found =
        [
            .. Enumerable
                .Range(1, DaysBack)
                .Where(back =>
                    calendar.DaysEarlier(day.Steps[Slots / 2], back) is var noon
                    && noon >= day.View.Meter.Load.First
                    && calendar[noon].IsDayOff == day.Kind.IsDayOff
                )
                .Take(Window)
                .DefaultIfEmpty(1),
        ];
        return [.. found, .. Enumerable.Repeat(found[^1], Window - found.Length)];
    }

    private void Encode(TargetDay day, Span<float> example)
    {
        LocalCalendar calendar = day.View.Calendar;
        int[] window = WindowOf(day);
        float[] Profile(int back) => [.. Enumerable.Range(0, Slots).Select(slot => day.Earlier(slot, back))];
        float[][] profiles = [.. window.Select(Profile)];
        float[] centre =
        [
            .. Enumerable.Range(0, Slots).Select(slot => Extended ? profiles.Average(profile => profile[slot]) : 0),
        ];
        float[] Relative(IEnumerable<float> profile) => [.. profile.Select((value, slot) => value - centre[slot])];

        var row = new RowWriter(example);
        foreach ((int back, float[] profile) in window.Zip(profiles))
        {
            LocalStep then = calendar[calendar.DaysEarlier(day.Steps[Slots / 2], back)];
            row.Add([.. Relative(profile), then.Weekday / 6f, then.IsDayOff ? 0 : 1]);
        }

        LocalStep today = calendar[day.Start];
        DayKind kind = day.Kind;
        for (int measure = 0; measure < Weather.Measures.Length; measure++)
        {
            float Mean(int back) =>
                Weather.StandardMean(day.View.Meter, measure, calendar.DaysEarlier(day.Steps[^1], back), Slots);
            WeatherRange range = Weather.Ranges[measure];
            row.Add(
                Extended
                    ? [Mean(0), 2 * (Mean(0) - window.Average(Mean))]
                    : [(range.Mean + (Mean(0) * range.Spread)) / Math.Max(Math.Max(range.Highest, -range.Lowest), 1)]
            );
        }

        if (Extended)
        {
            // The day before tells of a change that the window cannot, when it is of the other kind.
            TargetDay before = TargetDay.Of(day.View, day.Start - 1);
            int[] itsWindow = WindowOf(before);
            row.Add([
                .. Profile(1).Select((value, slot) => value - itsWindow.Average(back => before.Earlier(slot, back))),
                .. centre.Select(value => value - centre.Average()),
            ]);
            row.AddOneHot(kind.Weekday, 7);
            row.AddWave(today.Date.DayOfYear / 365.25f);
            row.Add(kind.IsDayOff, kind.IsHoliday, kind.BeforeHoliday, kind.AfterHoliday, kind.IsYearEnd);
        }
        else
        {
            row.Add((today.Date.Month % 12 / 3) / 3f, today.Date.Month / 12f, kind.Weekday / 6f, kind.IsDayOff ? 0 : 1);
        }

        row.Add([.. centre, .. Relative(Enumerable.Range(0, Slots).Select(day.Actual))]);
    }
}
