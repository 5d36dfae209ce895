using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Metering;

/// <summary>All that was sent for one meter: its import and export registers, with their marks.</summary>
public sealed record MeterReadings(string Id, TimeGrid Grid, IReadOnlyList<Register> Registers)
{
    public const int LongestId = 100;

    /// <summary>The channel's registers added up. Net load is import less export, wherever import is known or never was.</summary>
    public Register Whole(Channel channel)
    {
        if (channel != Channel.Net)
        {
            return Register.Sum(channel, Registers.Where(register => register.Channel == channel));
        }

        (Register import, Register export) = (Whole(Channel.Import), Whole(Channel.Export));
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
        : Grid.Fills(grid) ? new MeterReadings(Id, grid, [.. Registers.Select(register => register.Regrid(Grid, grid))])
        : throw new InputException(
            $"Meter {InputException.Quote(Id)} has {Grid.InWords} readings, which cannot be made into {grid.InWords} readings "
                + "without guessing how the energy was spread. Keep it in a portfolio with its own interval."
        );

    public MeterReadings Between(int first, int end) =>
        this with
        {
            Registers = [.. Registers.Select(register => register.Between(first, end)).Where(register => !register.IsEmpty)],
        };

    /// <summary>Extends and revises these readings with later ones on the same grid.</summary>
    public MeterReadings RevisedBy(MeterReadings later)
    {
        List<Register> merged = [.. Registers];
        foreach (Register register in later.Registers)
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

        return this with
        {
            Registers = [.. merged.Where(register => !register.IsEmpty)],
        };
    }
}
