using LoadForecast.Platform.Storage;

namespace LoadForecast.Portal.Shell;

/// <summary>What is stored, as a form's fields would show it, by their labels.</summary>
public sealed record StoredFields(Stamp Stamp, IReadOnlyDictionary<string, string> Fields);

/// <summary>
/// A form's fields as they are typed. After a conflict, those that its user has not touched take the colleague's values,
/// so that saving again undoes only what both have changed.
/// </summary>
public sealed class Draft(StoredFields start)
{
    private readonly Dictionary<string, string> _typed = new(start.Fields);
    private StoredFields _seen = start;
    private bool _hasSaved;

    public bool IsSaved => _hasSaved && _typed.All(_seen.Fields.Contains);

    public string this[string label]
    {
        get => _typed[label];
        set => _typed[label] = value;
    }

    /// <param name="save">Takes the stamp that was seen.</param>
    public async Task SaveAsync(Func<Stamp, Task> save, Func<Task<StoredFields>> read)
    {
        Dictionary<string, string> sent = new(_typed);
        _hasSaved = false;
        try
        {
            await save(_seen.Stamp);
        }
        catch (ConflictException)
        {
            Follow(await read(), untouched: _seen.Fields);
            throw;
        }

        Follow(await read(), untouched: sent);
        _hasSaved = true;
    }

    private void Follow(StoredFields now, IReadOnlyDictionary<string, string> untouched)
    {
        foreach ((string label, _) in untouched.Where(field => _typed[field.Key] == field.Value))
        {
            _typed[label] = now.Fields[label];
        }

        _seen = now;
    }
}
