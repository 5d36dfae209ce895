namespace LoadForecast.Models.Neural;

/// <summary>What a network is shown. Each family offers some of these.</summary>
internal enum InputSet
{
    Extended,
    Published,
    Calendar,
    Load,
}
