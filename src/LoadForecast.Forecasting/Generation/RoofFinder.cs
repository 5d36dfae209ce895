using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Generation;

/// <param name="Roof">Null if no panels show.</param>
/// <param name="ExportsAtNight">Whether it has another source too, such as a wind turbine or a battery.</param>
public readonly record struct Generators(Roof? Roof, bool ExportsAtNight);

/// <summary>Finds and sizes a meter's solar panels from the last weeks of its net load.</summary>
public sealed class RoofFinder(Series net, Weather recorded, Coordinates place, LocalCalendar calendar)
{
    public const int Days = 42;

    // One day of export may be a faulty file. An empty home or a dull day gives none at all.
    private const int DaysOfExport = 3;

    private const float SmallestKw = 0.3f;
    private const float LeastGrowth = 1.15f;

    // Six weeks size a roof best, but panels that were added since show only in the last days.
    private static readonly int[] Windows = [Days, 21, 10];

    public static RoofFinder Of(MeterHistory meter) => new(meter.Load, meter.Weather, meter.Place, meter.Calendar);

    /// <summary>For looking at one meter's past apart from any forecast.</summary>
    public static RoofFinder Of(Meter net, LocalCalendar calendar) =>
        new(net.Load, net.Weather?.Recorded ?? default, MeterHistory.WithoutWeather(net, calendar, net.Load.End).Place, calendar);

    /// <summary>What the whole local days before a step show, up to the last reading.</summary>
    public Generators Before(int step = int.MaxValue)
    {
        if (net.Before(step) is not { IsEmpty: false } known)
        {
            return default;
        }

        int end = calendar[known.End].DayStart;
        int first = end - (Days * calendar.StepsPerDay);
        known = known.Between(first, end);
        Sky sky =
            Covers(WeatherMeasure.Sunshine, known) ? Sky.Radiation
            : Covers(WeatherMeasure.Cloud, known) ? Sky.CloudCover
            : Sky.AssumedClear;
        if ((sky != Sky.Radiation && known.Range().Lowest is not < 0) || Hours(first, end, sky) is not [_, ..] hours)
        {
            return default;
        }

        // The darkest third of the hours is night at any latitude and season, also if the place is a little off.
        float dusk = hours.Select(hour => hour.Light.Sun.Up).Order().ElementAt(hours.Count / 3);
        bool IsNight(NetHour hour) => hour.Light.Sun.Up <= dusk;
        bool exportsAtNight = ExportsOften(hours.Where(hour => IsNight(hour) && hour.Light.Sun.Up < 0));
        Roof? Sized(int days)
        {
            NetHour[] window = [.. hours.Where(hour => hour.Age < days)];
            Roof? roof = exportsAtNight ? SunSlope.BesideWind(window) : Alone(window, [.. window.Where(IsNight)]);
            return roof?.Kw >= SmallestKw ? roof : null;
        }

        Roof? settled = Sized(Days);
        Roof? lately = Windows[1..].Select(Sized).MaxBy(roof => roof?.Kw);
        return new Generators(lately?.Kw >= LeastGrowth * (settled?.Kw ?? 0) ? lately : settled, exportsAtNight);
    }

    // The dip errs low where much is used by day, and a steeper slope shows that. Only the dip tells which way the roof faces.
    private static Roof? Alone(NetHour[] hours, NetHour[] night)
    {
        NetHour[] day = [.. hours.Where(hour => hour.IsDay)];
        Roof? byDip = night is not [] && ExportsOften(day) ? NoonDip.Size(day, night) : null;
        Roof? bySlope = SunSlope.WithinRoutine(day, exports: byDip is not null);
        return bySlope?.Kw > byDip?.Kw ? byDip! with { Kw = (byDip.Kw + bySlope.Kw) / 2 } : byDip ?? bySlope;
    }

    private static bool ExportsOften(IEnumerable<NetHour> hours) =>
        hours.Where(hour => hour.Kw < 0).DistinctBy(hour => hour.Age).Count() >= DaysOfExport;

    // Records that have stopped would hide the latest days, and any new panels with them.
    private bool Covers(WeatherMeasure measure, Series load) =>
        Windows.All(days =>
            recorded.Share(measure, Math.Max(load.First, load.End - (days * calendar.StepsPerDay)), load.End)
            > Weather.NeededShare
        );

    private List<NetHour> Hours(int first, int end, Sky sky)
    {
        int steps = calendar.StepsPerDay / 24;
        List<NetHour> hours = new(Days * 24);
        for (int start = first; start < end; start += steps)
        {
            float Mean(Series series)
            {
                float sum = 0;
                for (int step = start; step < start + steps; step++)
                {
                    sum += series[step];
                }

                return sum / steps;
            }

            var light = Sunlight.Of(
                Sun.At(calendar.Grid.StartOf(start) + Duration.FromMinutes(30), place),
                sky == Sky.Radiation ? Mean(recorded.SolarWm2) : float.NaN,
                sky == Sky.CloudCover ? Mean(recorded.CloudCoverPercent) : float.NaN
            );
            if (Mean(net) * steps is not float.NaN and var kw && light.Sky == sky)
            {
                LocalStep local = calendar[start];
                hours.Add(
                    new NetHour(
                        (end - 1 - start) / calendar.StepsPerDay,
                        (local.Slot / steps) + (local.IsDayOff ? 24 : 0),
                        kw,
                        Mean(recorded.WindSpeedMs),
                        light,
                        light.Yield(Facing.Equator)
                    )
                );
            }
        }

        return hours;
    }
}
