using System.Globalization;

namespace LoadForecast.Testing;

/// <summary>A piece of some made-up readings, and a plain account of what such pieces hold together.</summary>
/// <param name="IsCumulative">Whether its values are reads of a register, and not energy per interval.</param>
/// <param name="Rows">With times in minutes from the start.</param>
public sealed record CutFile(int Minutes, bool IsCumulative, IReadOnlyList<(string Meter, int Minute, int Wh)> Rows)
{
    private const int Span = 10 * 60;

    // The month changes on the way, and with it the stored block.
    private static readonly DateTime Start = new(2024, 1, 31, 19, 0, 0, DateTimeKind.Utc);

    private static readonly (int Minutes, bool IsCumulative, string[] Meters)[] Sources =
    [
        (60, false, ["either", "hours"]),
        (30, false, ["halves"]),
        (15, false, ["either", "quarters"]),
        (60, true, ["hourly register"]),
        (15, true, ["register 1", "register 2"]),
    ];

    /// <summary>Whether it has too few reads to tell their interval from a gap.</summary>
    public bool NeedsInterval => IsCumulative && Rows.DistinctBy(row => row.Minute).Count() < 4;

    public string Text =>
        (IsCumulative ? "meter_id,timestamp,register read (kWh)\n" : "meter_id,start,end,kwh\n")
        + string.Concat(
            Rows.Select(row =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{row.Meter},{Time(row.Minute)},{(IsCumulative ? "" : $"{Time(row.Minute + Minutes)},")}{row.Wh / 1000m}\n"
                )
            )
        );

    /// <summary>The readings of some sources, cut by meter and at any interval, with overlaps and revisions, in any order.</summary>
    public static List<CutFile> Cut(Random random, int sources)
    {
        List<CutFile> files = [];
        foreach ((int minutes, bool isCumulative, string[] meters) in Sources.OrderBy(_ => random.Next()).Take(sources))
        {
            int steps = Span / minutes;
            CutFile Piece(string[] of, int first, int end, int revision) =>
                new(
                    minutes,
                    isCumulative,
                    [
                        .. from step in Enumerable.Range(first, end - first)
                        from meter in of
                        let wh = 100 + (((step * 37) + (meter[^1] * 11) + (revision * 53)) % 190)
                        select (meter, step * minutes, isCumulative ? 81_234_000 + (300 * step) + wh : wh),
                    ]
                );

            foreach (string[] some in meters.Chunk(random.Next(1, 3)))
            {
                int[] cuts =
                [
                    .. Enumerable
                        .Range(0, random.Next(1, 3))
                        .Select(_ => random.Next(1, steps))
                        .Append(0)
                        .Append(steps)
                        .Distinct()
                        .Order(),
                ];
                files.AddRange(
                    cuts.Zip(cuts.Skip(1), (first, end) => Piece(some, first, Math.Min(end + (random.Next(4) / 3), steps), 0))
                );
            }

            int from = random.Next(steps);
            files.Add(
                Piece(meters[random.Next(meters.Length)..], from, Math.Min(from + random.Next(1, 7), steps), random.Next(1, 4))
            );
        }

        return [.. files.OrderBy(_ => random.Next())];
    }

    /// <summary>What the files hold when each revises those before it, as rows of the canonical file.</summary>
    /// <param name="minutesOf">The interval that a meter's readings are to be added up to.</param>
    public static string[] Held(IEnumerable<CutFile> files, Func<string, int> minutesOf)
    {
        Dictionary<(string Meter, int Minutes, int Minute), int> energy = [],
            reads = [];
        foreach (CutFile file in files)
        {
            foreach ((string meter, int minute, int wh) in file.Rows)
            {
                (file.IsCumulative ? reads : energy)[(meter, file.Minutes, minute)] = wh;
                for (int quarter = minute; file.Minutes == 60 && quarter < minute + 60; quarter += 15)
                {
                    energy.Remove((meter, 15, quarter));
                }
            }
        }

        foreach (((string meter, int minutes, int minute), int wh) in reads)
        {
            if (reads.TryGetValue((meter, minutes, minute + minutes), out int next))
            {
                energy[(meter, minutes, minute)] = next - wh;
            }
        }

        IEnumerable<string> rows =
            from reading in energy
            let minutes = minutesOf(reading.Key.Meter)
            group reading.Value by (
                reading.Key.Meter,
                Start: reading.Key.Minute / minutes * minutes,
                Parts: minutes / reading.Key.Minutes
            ) into sum
            where sum.Count() == sum.Key.Parts
            group sum by (sum.Key.Meter, sum.Key.Start) into accounts
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{accounts.Key.Meter},{Time(accounts.Key.Start)},{accounts.MaxBy(sum => sum.Key.Parts)!.Sum() / 1000.0}"
            );
        return [.. rows.Order(StringComparer.Ordinal)];
    }

    private static string Time(int minute) => $"{Start.AddMinutes(minute):s}Z";
}
