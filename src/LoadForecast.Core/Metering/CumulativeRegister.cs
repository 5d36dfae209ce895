namespace LoadForecast.Core.Metering;

/// <summary>What a cumulative register showed at one time.</summary>
/// <param name="Minute">Since 1970, in UTC.</param>
/// <param name="Minutes">How far apart its file's reads are.</param>
public readonly record struct RegisterRead(int Minute, int Minutes, double Kwh, Mark Mark);

/// <summary>A register's reads in order of time. They are kept because the next read may come in another file.</summary>
/// <param name="Name">Tells apart the registers of one channel, such as its tariffs. Empty if it is the only one.</param>
public sealed record CumulativeRegister(Channel Channel, string Name, IReadOnlyList<RegisterRead> Reads)
{
    /// <summary>The place of the first read at or after a minute.</summary>
    public int IndexFrom(int minute)
    {
        int low = 0;
        int high = Reads.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Reads[middle].Minute < minute ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public RegisterRead? At(int minute)
    {
        int index = IndexFrom(minute);
        return index < Reads.Count && Reads[index].Minute == minute ? Reads[index] : null;
    }

    public CumulativeRegister Between(int firstMinute, int endMinute) =>
        this with
        {
            Reads = [.. Reads.Take(IndexFrom(firstMinute)..IndexFrom(endMinute))],
        };

    /// <summary>Lays later reads over these. An earlier one inside an interval of theirs goes, since it may no longer fit.</summary>
    public CumulativeRegister RevisedBy(CumulativeRegister later)
    {
        List<RegisterRead> merged = new(Reads.Count + later.Reads.Count);
        int next = 0;
        RegisterRead last = default;
        foreach (RegisterRead read in later.Reads)
        {
            for (; next < Reads.Count && Reads[next].Minute < read.Minute; next++)
            {
                if (read.Minute - last.Minute != last.Minutes)
                {
                    merged.Add(Reads[next]);
                }
            }

            RegisterRead? same = next < Reads.Count && Reads[next].Minute == read.Minute ? Reads[next++] : null;
            merged.Add(same is { } earlier && !read.Mark.Supersedes(earlier.Mark) ? earlier : read);
            last = read;
        }

        return this with
        {
            Reads = [.. merged, .. Reads.Skip(next)],
        };
    }

    /// <summary>Whether a read has dropped and the next carries on where the register was, so that the rise to it is no energy.</summary>
    public bool DipsAt(int index) =>
        index > 0
        && index + 1 < Reads.Count
        && Reads[index].Kwh < Reads[index - 1].Kwh
        && Reads[index + 1].Kwh >= Reads[index - 1].Kwh;
}
