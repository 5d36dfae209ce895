namespace LoadForecast.Core.Phasors;

/// <summary>The mean spectral radius of the window that ends at a sample.</summary>
/// <param name="Threshold">Below this, it counts as a dip.</param>
public readonly record struct RadiusPoint(int Sample, double Radius, double Threshold);
