namespace LoadForecast.Core.Phasors;

public enum Quantity
{
    Magnitude,
    Degrees,
    Radians,
}

public sealed record PhasorChannel(string Name, Quantity Quantity = Quantity.Magnitude)
{
    public bool IsAngle => Quantity != Quantity.Magnitude;
}
