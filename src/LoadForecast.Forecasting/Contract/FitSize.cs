namespace LoadForecast.Forecasting.Contract;

/// <summary>How much one fit has to learn from.</summary>
/// <param name="Share">As <see cref="FitRequest.Share"/>.</param>
public readonly record struct FitSize(double Meters, int Days, int StepsPerDay, double Share)
{
    public double Readings => Meters * Days * StepsPerDay;
}
