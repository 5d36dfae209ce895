using LoadForecast.Platform.Storage;

namespace LoadForecast.Portal.Shell;

/// <summary>Remembers which stored values a form's user has seen. A form of several fields has a <see cref="Draft"/>.</summary>
public sealed class Editing(Stamp seen)
{
    /// <param name="save">Takes the stamp that was seen, and gives that of what it saved.</param>
    public async Task SaveAsync(Func<Stamp, Task<Stamp>> save)
    {
        try
        {
            seen = await save(seen);
        }
        catch (ConflictException conflict)
        {
            // The refusal tells what is stored, so saving once more is a choice.
            seen = conflict.Now;
            throw;
        }
    }
}
