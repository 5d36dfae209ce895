using System.Numerics;
using System.Runtime.InteropServices;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Families.Recurrent;

/// <summary>
/// Beside the latest reading: what the meter did at this time on earlier days, its recent level, the clock and the temperature.
/// A window of a few hours cannot see a household's habits, and one of weeks is too slow to train.
/// </summary>
/// <param name="withTemperature">Whether training had weather. If it had none, weather that comes later must not reach untrained weights.</param>
internal sealed class ExtendedInputs(Horizon horizon, bool withTemperature) : InputEncoder
{
    private const int Week = 7;
    private const int Month = 28;
    private const int LoadNumbers = 11;

    public override Scaling Scaling => Scaling.Size;

    public override int Numbers => LoadNumbers + 6 + (withTemperature ? 2 : 0);

    public override int Lookups => 2;

    public override bool WholeDays => horizon == Horizon.Day;

    public override bool CompressesLoad => true;

    public override bool UsesTemperature => withTemperature;

    public override int Categories(LocalCalendar calendar) => calendar.StepsPerDay + Week;

    public override int Memory(LocalCalendar calendar) => (Month + 1) * calendar.StepsPerDay;

    public override void Encode(LoadView view, int step, Span<float> numbers, Span<int> categories)
    {
        LocalCalendar calendar = view.Calendar;
        LocalStep local = calendar[step];
        int unknownFrom = WholeDays ? local.DayStart : step;
        EncodeLoad(view, step, unknownFrom, numbers[..LoadNumbers]);

        (float sin, float cos) = MathF.SinCos(MathF.Tau * local.Slot / calendar.StepsPerDay);
        ReadOnlySpan<float> rest =
        [
            Math.Clamp(view.Filled(unknownFrom - 1), -20, 20) / 4,
            sin,
            cos,
            2 * sin * cos,
            (cos * cos) - (sin * sin),
            local.IsDayOff ? 1 : 0,
        ];
        rest.CopyTo(numbers[LoadNumbers..]);
        if (withTemperature)
        {
            EncodeTemperature(view.Meter, step, numbers[^2..]);
        }

        categories[0] = local.Slot;
        categories[1] = calendar.StepsPerDay + local.Weekday;
    }

    private static void EncodeLoad(LoadView view, int step, int unknownFrom, Span<float> numbers)
    {
        Span<float> sameTime = stackalloc float[Month];
        var sameWeekday = default(RunningMean);
        for (int days = 1; days <= Month; days++)
        {
            int earlier = view.Calendar.DaysEarlier(step, days);
            sameTime[days - 1] = earlier < unknownFrom ? view.Load[earlier] : float.NaN;
            sameWeekday.Add(days % Week == 0 ? sameTime[days - 1] : float.NaN);
        }

        int day = view.Calendar.StepsPerDay;
        (float lastDay, float baseLoad) = MeanAndLowest(view.Load.Between(unknownFrom - day, unknownFrom).Values);
        float lastWeek = Or(
            MeanAndLowest(view.Load.Between(unknownFrom - (Week * day), unknownFrom).Values).Mean,
            view.Scale.Mean
        );
        float month = Or(MeanAndLowest(sameTime).Mean, lastWeek);
        (float week, float weekLowest) = MeanAndLowest(sameTime[..Week]);
        week = Or(week, month);
        ReadOnlySpan<float> kwh =
        [
            view.Scale.Decode(view.Filled(unknownFrom - 1)),
            Or(sameTime[0], week),
            Or(sameTime[Week - 1], week),
            week,
            Or(weekLowest, week),
            Or(Median(sameTime[..(2 * Week)]), month),
            month,
            Or((float)sameWeekday.Value, month),
            Or(lastDay, lastWeek),
            Or(baseLoad, lastWeek),
            lastWeek,
        ];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = Compression.Fine.Compress(view.Scale.Encode(kwh[i]));
        }
    }

    private static void EncodeTemperature(MeterHistory meter, int step, Span<float> numbers)
    {
        const float Mild = 15;
        float now = Or(meter.WeatherAt(WeatherMeasure.Temperature, step), Mild);
        numbers[0] = (now - Mild) / 10;
        numbers[1] = (now - Or(SameTime.Mean(meter.Weather.TemperatureC, meter.Calendar, step, step, Week), now)) / 5;
    }

    private static float Or(float value, float otherwise) => float.IsFinite(value) ? value : otherwise;

    /// <summary>Sorts the values, which puts the missing ones first.</summary>
    private static float Median(Span<float> values)
    {
        values.Sort();
        Span<float> known = values[(values.LastIndexOf(float.NaN) + 1)..];
        return known.IsEmpty ? float.NaN : (known[known.Length / 2] + known[(known.Length - 1) / 2]) / 2;
    }

    private static (float Mean, float Lowest) MeanAndLowest(ReadOnlySpan<float> values)
    {
        Vector<float> sums = default;
        Vector<int> counts = default;
        Vector<float> lows = new(float.PositiveInfinity);
        foreach (Vector<float> part in MemoryMarshal.Cast<float, Vector<float>>(values))
        {
            Vector<int> known = Vector.Equals(part, part);
            sums += Vector.ConditionalSelect(known, part, Vector<float>.Zero);
            counts -= known;
            lows = Vector.MinNative(lows, Vector.ConditionalSelect(known, part, lows));
        }

        float sum = Vector.Sum(sums);
        int count = Vector.Sum(counts);
        float lowest = float.PositiveInfinity;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            lowest = float.MinNative(lowest, lows[lane]);
        }

        foreach (float value in values[^(values.Length % Vector<float>.Count)..])
        {
            (sum, count, lowest) = float.IsNaN(value) ? (sum, count, lowest) : (sum + value, count + 1, Math.Min(lowest, value));
        }

        return (sum / count, lowest);
    }
}
