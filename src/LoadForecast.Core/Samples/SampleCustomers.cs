using LoadForecast.Core.Time;

namespace LoadForecast.Core.Samples;

internal interface ISampleCustomer
{
    /// <summary>What a retailer might know of them. It bears on their load, so grouping by it is of some use.</summary>
    Dictionary<string, string> Attributes();

    double Kilowatts(LocalStep time, double hour, double celsius);
}

/// <summary>A household: standby load, morning and evening routines, appliances that come on at random, and perhaps electric heating.</summary>
internal sealed class SampleHome(Random random, double intervalHours) : ISampleCustomer
{
    private readonly double _standby = random.Between(0.06, 0.2);
    private readonly double _size = random.Between(0.5, 1.6);
    private readonly double _wakes = random.Between(6, 8);
    private readonly double _dines = random.Between(17.5, 20);
    private readonly double _atHomeByDay = random.Next(3) == 0 ? 0.45 : 0.08;
    private readonly double _heating = random.Next(3) == 0 ? random.Between(0.05, 0.14) : 0.008;
    private readonly double _cooling = random.Between(0, 0.12);
    private double _mood;
    private double _appliance;
    private int _dayStart;
    private int _daysAway;

    public Dictionary<string, string> Attributes() =>
        new()
        {
            ["segment"] = "home",
            ["heating"] = _heating >= 0.05 ? "electric" : "gas",
            ["daytime"] = _atHomeByDay > 0.1 ? "at home" : "away",
        };

    public double Kilowatts(LocalStep time, double hour, double celsius)
    {
        if (time.DayStart != _dayStart)
        {
            _dayStart = time.DayStart;
            _mood = (0.6 * _mood) + (0.15 * random.NextNormal());
            _daysAway =
                _daysAway > 0 ? _daysAway - 1
                : random.Next(90) == 0 ? random.Next(2, 8)
                : 0;
        }

        double activity =
            _daysAway > 0
                ? 0
                : Math.Exp(_mood)
                    * (
                        (0.6 * Bump(hour, _wakes + (time.IsDayOff ? 1.5 : 0), 0.9))
                        + ((time.IsDayOff ? 0.5 : _atHomeByDay) * Bump(hour, 13, 3))
                        + Bump(hour, _dines, 2)
                    );
        bool switchedOn = random.NextDouble() < 0.5 * activity * intervalHours;
        _appliance = (_appliance * Math.Exp(-intervalHours / 0.5)) + (switchedOn ? random.Between(0.5, 2.2) : 0);
        double comfort = (_heating * Math.Max(15 - celsius, 0)) + (_cooling * Math.Max(celsius - 24, 0));
        return (_standby + (_size * ((0.6 * activity) + _appliance)) + (comfort * (0.3 + activity)))
            * Math.Exp(0.15 * random.NextNormal());
    }

    private static double Bump(double hour, double centre, double width) =>
        Math.Exp(-Math.Pow(Math.IEEERemainder(hour - centre, 24) / width, 2) / 2);
}

/// <summary>An office or a shop: a base load, opening hours, and heating or cooling while it is open.</summary>
internal sealed class SampleBusiness(Random random) : ISampleCustomer
{
    private readonly double _size = Math.Exp(random.Between(1.5, 4));
    private readonly double _base = random.Between(0.2, 0.45);
    private readonly double _opens = random.Between(6.5, 9);
    private readonly double _closes = random.Between(17, 21);
    private readonly bool _opensAtWeekends = random.Next(3) == 0;
    private double _drift;

    public Dictionary<string, string> Attributes() =>
        new()
        {
            ["segment"] = "business",
            ["premises"] = _opensAtWeekends ? "shop" : "office",
            ["tariff"] = _size > 20 ? "demand" : "flat",
        };

    public double Kilowatts(LocalStep time, double hour, double celsius)
    {
        _drift = (0.97 * _drift) + (0.012 * random.NextNormal());
        double open = time.IsHoliday || (time.IsWeekend && !_opensAtWeekends) ? 0.05 : 1;
        open /= (1 + Math.Exp(2.5 * (_opens - hour))) * (1 + Math.Exp(2 * (hour - _closes)));
        double comfort = (0.015 * Math.Max(14 - celsius, 0)) + (0.04 * Math.Max(celsius - 20, 0));
        return _size
            * (_base + ((1 - _base) * open) + (comfort * (0.2 + open)))
            * Math.Exp(_drift + (0.03 * random.NextNormal()));
    }
}

internal static class Draws
{
    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());
}
