using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;
using NodaTime;

namespace LoadForecast.Models.Families.ResNets;

/// <summary>How the network's numbers turn into the meter's scaled load on one day.</summary>
internal readonly record struct DayScale(float Centre, float Unit)
{
    public float Encode(float scaled) => (scaled - Centre) / Unit;

    public float Decode(float value) => Centre + (value * Unit);
}

/// <summary>
/// Chen's Table I for one day. An example holds, for every slot, the month, week and day inputs, the season and weekday, the holiday
/// and the temperature; then the last day's load; then the day's scale, and the load to learn.
/// </summary>
/// <param name="Months">Fewer than asked, like <paramref name="Weeks"/>, if the history is short.</param>
/// <param name="Spread">For extended inputs, how far the scaled load strays from its recent level.</param>
internal sealed record ResNetInputs(int Slots, int Months, int Weeks, bool Extended, float Spread, WeatherInputs Weather)
{
    public const int Days = 7;

    private const int MostWeeks = 4;

    public int DaysBack => Math.Max(Days, 7 * Math.Max(Weeks, 4 * Months));

    public int PerLag => Weather.HasTemperature ? 2 : 1;

    public int SeasonColumns => Extended ? 11 : 6;

    public int HolidayColumns => Extended ? 6 : 2;

    public int TemperatureColumns =>
        !Weather.HasTemperature ? 0
        : Extended ? 5
        : 1;

    public int InputColumns =>
        Slots * ((PerLag * (Months + Weeks + Days)) + SeasonColumns + HolidayColumns + TemperatureColumns + 1);

    public static ResNetInputs Fit(FitRequest request, GroupScales scales)
    {
        // Looking back may use up a third of the history.
        int day = request.Calendar.StepsPerDay;
        int weeks = request.Meters.Max(meter => meter.Load.Length) / day / 7 / 3;
        double spread = request.Meters.Average(meter => Scale.Of(meter.Load, Scaling.Standard).Unit / scales.Of(meter).Unit);
        return new ResNetInputs(
            day,
            Math.Min(request.Options.Get(ResNetOptions.Months), weeks / 4),
            Math.Min(MostWeeks, weeks),
            request.Options.Get(ResNetOptions.Inputs) == InputSet.Extended,
            (float)spread,
            WeatherInputs.Of(request.Meters, WeatherMeasure.Temperature)
        );
    }

    public static ResNetInputs Load(BinaryReader reader) =>
        new(
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadBoolean(),
            reader.ReadSingle(),
            WeatherInputs.Load(reader)
        );

    public void Save(BinaryWriter writer)
    {
        Array.ForEach([Slots, Months, Weeks], writer.Write);
        writer.Write(Extended);
        writer.Write(Spread);
        Weather.Save(writer);
    }

    public IEnumerable<string> Notes(ModelOptions options) =>
        Weeks < MostWeeks || Months < options.Get(ResNetOptions.Months)
            ? Weather.Notes().Append($"The history is short, so it looks back only {DaysBack} days.")
            : Weather.Notes();

    public DayScale ScaleOf(ReadOnlySpan<float> example) => new(example[InputColumns], example[InputColumns + 1]);

    public ReadOnlySpan<float> Actuals(ReadOnlySpan<float> example) => example[^Slots..];

    public Examples Encode(IReadOnlyList<TargetDay> days)
    {
        var examples = new Examples(InputColumns + 2 + Slots, days.Count);
        for (int i = 0; i < days.Count; i++)
        {
            Encode(days[i], examples[i]);
        }

        return examples;
    }

    // Chen's seasons turn on the 8th of March, June, September and December.
    private static int Season(LocalDate date) => (date.PlusDays(-7).Month + 9) % 12 / 3;

    private void Encode(TargetDay day, Span<float> example)
    {
        float[] lastDay = [.. Enumerable.Range(day.Start - Slots, Slots).Select(day.View.Filled)];
        DayScale scale = Extended ? new DayScale(lastDay.Average(), Spread) : new DayScale(0, 1);
        var row = new RowWriter(example);
        foreach ((int count, int daysApart) in new[] { (Months, 28), (Weeks, 7), (Days, 1) })
        {
            for (int slot = 0; slot < Slots; slot++)
            {
                for (int back = daysApart; back <= count * daysApart; back += daysApart)
                {
                    row.Add(scale.Encode(day.Earlier(slot, back)));
                    if (Weather.HasTemperature)
                    {
                        row.Add(Temperature(day, day.View.Calendar.DaysEarlier(day.Steps[slot], back)));
                    }
                }
            }
        }

        AddCalendar(ref row, day);
        foreach (int step in day.Steps.Where(_ => Weather.HasTemperature))
        {
            row.Add(Temperature(day, step));
            if (Extended)
            {
                MeterHistory meter = day.View.Meter;
                int hour = Slots / 24;
                row.Add(
                    Weather.StandardMean(meter, 0, step, 3, hour),
                    Weather.StandardMean(meter, 0, step, 8, hour),
                    Weather.StandardMean(meter, 0, step, 24, hour),
                    Weather.StandardMean(meter, 0, day.Start - 1, 24, hour)
                );
            }
        }

        row.Add([.. lastDay.Select(scale.Encode), scale.Centre, scale.Unit, .. Enumerable.Range(0, Slots).Select(day.Actual)]);
    }

    private void AddCalendar(ref RowWriter row, TargetDay day)
    {
        LocalCalendar calendar = day.View.Calendar;
        LocalDate date = calendar[day.Start].Date;
        DayKind kind = day.Kind;
        for (int slot = 0; slot < Slots; slot++)
        {
            if (Extended)
            {
                row.AddWave(date.DayOfYear / 365.25f);
                row.AddWave(2 * date.DayOfYear / 365.25f);
                row.AddOneHot(kind.Weekday, 7);
            }
            else
            {
                row.AddOneHot(Season(date), 4);
                row.AddOneHot(kind.IsWeekend ? 1 : 0, 2);
            }
        }

        for (int slot = 0; slot < Slots; slot++)
        {
            row.AddOneHot(kind.IsHoliday ? 1 : 0, 2);
            if (Extended)
            {
                row.Add(
                    kind.BeforeHoliday,
                    kind.AfterHoliday,
                    kind.IsYearEnd,
                    calendar[calendar.DaysEarlier(day.Steps[slot], 7)].IsHoliday
                );
            }
        }
    }

    // The paper divides by the highest temperature in Fahrenheit.
    private float Temperature(TargetDay day, int step) =>
        Extended
            ? Weather.StandardAt(day.View.Meter, 0, step)
            : ((1.8f * Weather.At(day.View.Meter, 0, step)) + 32) / Math.Max((1.8f * Weather.Ranges[0].Highest) + 32, 32);
}
