namespace LoadForecast.Core.Readings;

/// <summary>A mean that passes over missing values, and is NaN until it has one.</summary>
public struct RunningMean
{
    private double _sum;

    public int Count { get; private set; }

    public readonly double Value => _sum / Count;

    public void Add(double value)
    {
        if (!double.IsNaN(value))
        {
            _sum += value;
            Count++;
        }
    }
}
