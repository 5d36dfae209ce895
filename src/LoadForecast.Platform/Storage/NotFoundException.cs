namespace LoadForecast.Platform.Storage;

/// <summary>There is no such object, or it is another tenant's. Callers cannot tell which.</summary>
public sealed class NotFoundException(string kind, string? message = null) : Exception(message ?? $"This {kind} does not exist.")
{
    /// <summary>Whether its message is its own, and says what to do.</summary>
    public bool HasRemedy => message is not null;
}
