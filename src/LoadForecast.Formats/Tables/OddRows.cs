using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>
/// Rows or values that cannot be read. A few are set aside and listed. Many mean that the file is misunderstood, and the first then refuses it.
/// </summary>
internal sealed class OddRows(FileReport report)
{
    private const int FewestSound = 10;
    private const int OneIn = 20;

    // A file that is odd throughout need not be read to its end.
    private const int JudgedAfter = 100_000;

    private string? _first;
    private long _count;

    /// <param name="fault">With its place.</param>
    /// <param name="remedy">Told only if the file is refused.</param>
    /// <param name="seen">How many rows or values have been read, with the odd ones.</param>
    public void Add(string fault, string remedy, long seen)
    {
        _first ??= $"{fault} {remedy}";
        report.SetAside(fault);
        if (++_count % JudgedAfter == 0 && _count * 2 > seen)
        {
            RequireFew(seen);
        }
    }

    public void RequireFew(long seen)
    {
        if (_count > 0 && (seen - _count < FewestSound || _count > Math.Max(seen / OneIn, 1)))
        {
            // A wrong guess at what is still open would be the likelier cause.
            report.ThrowIfOpen();
            throw new InputException(_count == 1 ? _first! : $"{_first} ({_count - 1:N0} more like it.)");
        }
    }
}
