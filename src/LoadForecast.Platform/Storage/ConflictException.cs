using LoadForecast.Core;

namespace LoadForecast.Platform.Storage;

/// <summary>An edit would have undone a change that its author had not seen.</summary>
public sealed class ConflictException(string change, Stamp now)
    : InputException($"Someone else has just {change}. Nothing of yours was saved. Repeat your change if it should still apply.")
{
    /// <summary>Of what the message tells.</summary>
    public Stamp Now => now;
}
