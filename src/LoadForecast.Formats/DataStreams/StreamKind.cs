using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.DataStreams;

/// <summary>What a stream's values are. The streams of one column or register label share this, whatever their meter.</summary>
/// <param name="channel">Null if they are not active electrical energy.</param>
internal sealed class StreamKind(string label, Channel? channel, EnergyUnit unit)
{
    public string Label { get; set; } = label;

    public Channel? Channel => channel;

    public EnergyUnit Unit => unit;

    /// <summary>What they are, and in which unit, if they have no channel.</summary>
    public (string What, string Unit) Other { get; init; }

    /// <summary>What its label says of it.</summary>
    public Terms Terms { get; init; }

    /// <summary>See <see cref="Register.Name"/>.</summary>
    public string StandardName { get; init; } = "";

    /// <summary>Whether it is known to add to the other streams of its channel.</summary>
    public bool IsPart { get; init; }

    /// <summary>Whether it counts as import only because its label was not understood.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>Whether it is called use or energy, so that values below zero are what was sent to the grid.</summary>
    public bool MayBeNet { get; init; }

    /// <summary>By what its channel is split into parts, where a standard has several ways. Parts add up only within one.</summary>
    public string Split { get; init; } = "";

    /// <summary>What settles its channel if that is in doubt.</summary>
    public Setting MappedBy { get; init; } = Setting.Registers;

    /// <summary>Null while that is to be told from the values.</summary>
    public ValueKind? Values { get; set; }

    /// <summary>The column that errors name.</summary>
    public int Column { get; init; }

    public bool IsPower => IsOfPower(unit);

    public static bool IsOfPower(EnergyUnit unit) => unit is EnergyUnit.Kw or EnergyUnit.W or EnergyUnit.Mw;

    public bool Says(Terms any) => (Terms & any) != 0;

    public double ToKwh(double value, int minutes) =>
        (
            unit switch
            {
                EnergyUnit.Wh or EnergyUnit.W => value / 1000,
                EnergyUnit.Mwh or EnergyUnit.Mw => value * 1000,
                _ => value,
            }
        ) * (IsPower ? minutes / 60.0 : 1);

    public static string Symbol(EnergyUnit unit) =>
        unit switch
        {
            EnergyUnit.Kwh => "kWh",
            EnergyUnit.Mwh => "MWh",
            EnergyUnit.Kw => "kW",
            EnergyUnit.Mw => "MW",
            _ => unit.ToString(),
        };
}
