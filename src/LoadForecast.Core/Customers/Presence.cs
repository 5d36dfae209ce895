using System.Runtime.InteropServices;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Customers;

/// <summary>Some meters that were in supply, and reported, at the same times. Most of a portfolio's do.</summary>
/// <param name="Ordinary">Where they have readings that a model may use.</param>
/// <param name="Reported">The same with the abnormal readings.</param>
public sealed record Presence(int Meters, StepRange[] Supplied, StepRange[] Ordinary, StepRange[] Reported)
{
    /// <param name="asked">Supply is exact among these steps, and taken to go on as it is beyond them.</param>
    internal static Presence Of(Meter meter, StepRange asked, LocalCalendar calendar)
    {
        StepRange[] ordinary = [.. meter.Load.Runs()];
        return new Presence(
            1,
            [
                .. meter
                    .Supply.Steps(asked, calendar)
                    .Select(steps => new StepRange(
                        steps.First == asked.First ? int.MinValue : steps.First,
                        steps.End == asked.End ? int.MaxValue : steps.End
                    )),
            ],
            ordinary,
            meter.Holds.Count == 0 ? ordinary : Stretches.Of(ordinary.Concat(meter.Abnormal().SelectMany(run => run.Runs())))
        );
    }

    /// <summary>Equal for those that differ only in how many meters they are.</summary>
    internal string Pattern() =>
        new(MemoryMarshal.Cast<StepRange, char>([new(Supplied.Length, Ordinary.Length), .. Supplied, .. Ordinary, .. Reported]));
}
