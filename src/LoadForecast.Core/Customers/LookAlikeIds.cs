namespace LoadForecast.Core.Customers;

/// <summary>A spreadsheet drops an id's leading zeros, and people change its case. Such a customer would be counted twice.</summary>
public static class LookAlikeIds
{
    /// <summary>Each listed id that has no readings, with the one that has, is not listed, and differs only in that way.</summary>
    public static IEnumerable<(string Listed, string Read)> Among(IEnumerable<string> listed, IEnumerable<string> read)
    {
        HashSet<string> inList = [.. listed];
        HashSet<string> withReadings = [.. read];
        return inList.Except(withReadings).Join(withReadings.Except(inList), Plain, Plain, (one, other) => (one, other));
    }

    public static void RequireNone(IEnumerable<string> listed, IEnumerable<string> read)
    {
        if (Among(listed, read).ToArray() is [var (one, other), ..] all)
        {
            throw new InputException(
                $"The attributes name {Wording.Count(all.Length, "meter")} with other leading zeros or capitals than the readings do, such as {InputException.Quote(one)} for {InputException.Quote(other)}. Write the ids as the readings have them; in a spreadsheet, format that column as text. If they really are different meters, list both."
            );
        }
    }

    private static string Plain(string id) => id.TrimStart('0').ToUpperInvariant();
}
