using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace LoadForecast.Platform.Storage;

/// <summary>
/// A fingerprint of values that people edit. An edit names the one that its author saw, so that it cannot undo a colleague's unseen.
/// Stamps add up: one for a whole object lets each of its parts be edited, whatever has happened to the others.
/// </summary>
public sealed partial record Stamp
{
    private readonly string _parts;

    private Stamp(string parts) => _parts = parts;

    /// <param name="values">With their names, as in <c>new { Name }</c>, so that equal values of two parts differ.</param>
    public static Stamp Of(object values) =>
        new(Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(values)), 0, 6));

    /// <summary>Text that holds no stamp gives one that matches nothing.</summary>
    public static Stamp Parse(string text) => new(string.Join('-', Part().Matches(text).Select(part => part.Value)));

    public Stamp And(Stamp other) => new($"{_parts}-{other._parts}");

    /// <summary>Refuses an edit of these stored values by someone who saw others. Call it under the tenant's lock.</summary>
    /// <param name="seen">Null if the caller does not say, and so overwrites whatever is there.</param>
    /// <param name="change">Ends the sentence "Someone else has just", and tells what is stored now.</param>
    public void MustBe(Stamp? seen, string change)
    {
        if (seen is not null && !_parts.Split('-').All(seen._parts.Split('-').Contains))
        {
            throw new ConflictException(change, this);
        }
    }

    public override string ToString() => _parts;

    [GeneratedRegex("[0-9a-f]{12}")]
    private static partial Regex Part();
}
