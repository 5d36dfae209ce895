using LoadForecast.Core;
using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

public static class Participants
{
    /// <summary>The meters that were called.</summary>
    /// <param name="named">Their ids, or one ATTRIBUTE=VALUE. All meters if empty.</param>
    public static HashSet<string> Among(IReadOnlyList<Meter> meters, IReadOnlyList<string> named)
    {
        if (
            named is not [var only]
            || meters.Any(meter => meter.Id == only)
            || only.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value]
        )
        {
            return
            [
                .. new MeterSelection { Ids = named is [] ? null : named }
                    .Of(meters, seed: 0)
                    .Select(meter => meter.Id),
            ];
        }

        string attribute = name.ToLowerInvariant();
        HashSet<string> called =
        [
            .. meters.Where(meter => meter.Attributes.GetValueOrDefault(attribute) == value).Select(meter => meter.Id),
        ];
        return called.Count > 0
            ? called
            : throw new InputException(
                $"No meter has {InputException.Quote(only)}. Check the spelling, and that the attributes were supplied."
            );
    }
}
