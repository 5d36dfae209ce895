using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Metering;

/// <summary>All that was sent for one meter: its import and export registers, with their marks.</summary>
public sealed record MeterReadings(string Id, TimeGrid Grid, IReadOnlyList<Register> Registers)
{
    public const int LongestId = 100;

    /// <summary>The shorter readings that some of these were added up from. Another file may complete or revise them.</summary>
    public MeterReadings? Finer { get; init; }

    /// <summary>The register reads that some of these are the differences of.</summary>
    public IReadOnlyList<CumulativeRegister> Cumulative { get; init; } = [];

    /// <summary>False if all that it has is lone register reads, which fit any grid.</summary>
    public bool HasIntervals => Registers.Count > 0 || Finer is not null;

    /// <summary>The channel's registers added up. Net load is import less export, wherever import is known or never was.</summary>
    public Register Whole(Channel channel)
    {
        if (channel != Channel.Net)
        {
            return Register.Sum(channel, Registers.Where(register => register.Channel == channel));
        }

        Register import = Whole(Channel.Import);
        Register export = Whole(Channel.Export);
        Series sentOut = export.Kwh.Map(
            (step, kwh) =>
                !import.IsEmpty && float.IsNaN(import.Kwh[step]) ? float.NaN
                : ErrorCode.Is(kwh) ? kwh
                : 0 - kwh
        );
        return Register.Sum(Channel.Net, [import, export with { Kwh = sentOut }]);
    }

    /// <summary>The readings on a grid whose intervals are made of whole ones of theirs.</summary>
    public MeterReadings On(TimeGrid grid) =>
        grid == Grid ? this
        : !HasIntervals ? this with { Grid = grid }
        : Grid.Fills(grid)
            ? this with
            {
                Grid = grid,
                Registers = [.. Registers.Select(register => register.Regrid(Grid, grid))],
                Finer = this with { Cumulative = [] },
            }
        : throw new InputException(
            $"Meter {InputException.Quote(Id)} has {Grid.InWords} readings, which cannot be made into {grid.InWords} readings "
                + "without guessing how the energy was spread. Keep it in a portfolio with its own interval."
        );

    /// <summary>The steps that it has anything in, at any level.</summary>
    public (int First, int End)? Extent()
    {
        int StepOf(int minute) => (minute - Grid.OffsetMinutes) / Grid.Minutes;
        List<int> steps =
        [
            .. Registers.Where(register => !register.IsEmpty).SelectMany(register => new[] { register.First, register.End - 1 }),
            .. Cumulative.SelectMany(register => new[] { StepOf(register.Reads[0].Minute), StepOf(register.Reads[^1].Minute) }),
        ];
        if (Finer?.Extent() is var (first, end))
        {
            steps.AddRange(StepOf(Finer.Grid.MinuteOf(first)), StepOf(Finer.Grid.MinuteOf(end - 1)));
        }

        return steps is [] ? null : (steps.Min(), steps.Max() + 1);
    }

    /// <summary>The readings of some steps, without the register reads.</summary>
    public MeterReadings Between(int first, int end) =>
        Having(
            Registers.Select(register => register.Between(first, end)),
            Finer?.Between(Finer.Grid.StepAt(Grid.StartOf(first)), Finer.Grid.StepAt(Grid.StartOf(end)))
        ) with
        {
            Cumulative = [],
        };

    /// <summary>All that it has of some steps, with the register reads.</summary>
    public MeterReadings Slice(StepRange steps) =>
        Between(steps.First, steps.End) with
        {
            Cumulative =
            [
                .. Cumulative
                    .Select(register => register.Between(Grid.MinuteOf(steps.First), Grid.MinuteOf(steps.End)))
                    .Where(register => register.Reads.Count > 0),
            ],
        };

    /// <summary>One meter's readings from pieces. Those of one channel come in order of time, and do not overlap.</summary>
    public static MeterReadings Concat(string id, TimeGrid grid, IReadOnlyList<MeterReadings> pieces)
    {
        if (pieces is [var only])
        {
            return only;
        }

        return new MeterReadings(
            id,
            grid,
            [
                .. pieces
                    .SelectMany(piece => piece.Registers)
                    .GroupBy(register => (register.Channel, register.Name))
                    .Select(parts => Register.Concat([.. parts])),
            ]
        )
        {
            Finer = pieces
                .Select(piece => piece.Finer)
                .OfType<MeterReadings>()
                .Aggregate((MeterReadings?)null, (earlier, later) => Joined(earlier, later)),
            Cumulative =
            [
                .. pieces
                    .SelectMany(piece => piece.Cumulative)
                    .GroupBy(register => (register.Channel, register.Name))
                    .Select(parts => parts.First() with { Reads = [.. parts.SelectMany(part => part.Reads)] }),
            ],
        };
    }

    public MeterReadings Only(Channel channel) =>
        Having(Registers.Where(register => register.Channel == channel), Finer?.Only(channel)) with
        {
            Cumulative = [.. Cumulative.Where(register => register.Channel == channel)],
        };

    /// <summary>Extends and revises these readings with later ones on the same grid. <see cref="RegisterSeams"/> joins their register reads.</summary>
    public MeterReadings RevisedBy(MeterReadings later)
    {
        if (later.Finer is not { } parts || parts.Extent() is not var (first, end))
        {
            return Having(Overlaid(later.Registers), Finer?.Without(later));
        }

        // What was sent whole replaces earlier parts. The later parts then join the rest, and are added up again.
        MeterReadings revised = RevisedBy((later with { Finer = null }).Without(parts.On(Grid)));
        (first, end) = (Grid.StepAt(parts.Grid.StartOf(first)), Grid.StepFrom(parts.Grid.StartOf(end)));
        parts = Joined(revised.Finer, parts);
        return Having(
            revised.Overlaid((revised with { Finer = parts }).Between(first, end).Finer?.On(Grid).Registers ?? []),
            parts
        );
    }

    /// <summary>These readings but for those, at any level, that share some time with one of the other's.</summary>
    public MeterReadings Without(MeterReadings other)
    {
        Register Outside(Register register, Register rival)
        {
            if (
                rival.Kwh.IsEmpty
                || rival.Channel != register.Channel
                || (rival.Name != register.Name && rival.Name != "" && register.Name != "")
            )
            {
                return register;
            }

            int first = Grid.StepAt(other.Grid.StartOf(rival.Kwh.First));
            float[] taken = Series.Missing(Grid.StepFrom(other.Grid.StartOf(rival.Kwh.End)) - first);
            foreach ((int step, _) in rival.Kwh.Measured())
            {
                taken
                    .AsSpan(
                        (Grid.StepAt(other.Grid.StartOf(step)) - first)..(Grid.StepFrom(other.Grid.StartOf(step + 1)) - first)
                    )
                    .Clear();
            }

            return register.Without(new Series(first, taken));
        }

        return Having(Registers.Select(register => other.Registers.Aggregate(register, Outside)), Finer?.Without(other));
    }

    // Parts of two lengths become the longer. If neither is made of the other, the later ones stay.
    private static MeterReadings Joined(MeterReadings? earlier, MeterReadings later)
    {
        if (earlier is null || !(earlier.Grid.Fills(later.Grid) || later.Grid.Fills(earlier.Grid)))
        {
            return later;
        }

        TimeGrid grid = earlier.Grid.Fills(later.Grid) ? later.Grid : earlier.Grid;
        return earlier.On(grid).RevisedBy(later.On(grid));
    }

    private MeterReadings Having(IEnumerable<Register> registers, MeterReadings? finer) =>
        this with
        {
            Registers = [.. registers.Where(register => !register.IsEmpty)],
            Finer = finer is { HasIntervals: true } ? finer : null,
        };

    private List<Register> Overlaid(IEnumerable<Register> later)
    {
        List<Register> merged = [.. Registers];
        foreach (Register register in later)
        {
            // A whole channel and its named parts are two accounts of the same energy, so one replaces the other.
            for (int i = 0; i < merged.Count; i++)
            {
                if (merged[i].Channel == register.Channel && (merged[i].Name == "") != (register.Name == ""))
                {
                    merged[i] = merged[i].Without(register.Kwh);
                }
            }

            int same = merged.FindIndex(earlier => (earlier.Channel, earlier.Name) == (register.Channel, register.Name));
            if (same < 0)
            {
                merged.Add(register);
            }
            else
            {
                merged[same] = merged[same].RevisedBy(register);
            }
        }

        return merged;
    }
}
