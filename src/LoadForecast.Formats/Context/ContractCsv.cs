using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Formats.Csv;
using LoadForecast.Formats.DataStreams;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Formats.Context;

/// <summary>An attribute file that states all of one meter's supply, in place of whatever was stated before.</summary>
public static class ContractCsv
{
    public static string Of(string meterId, IReadOnlyList<SupplyPeriod> periods, float? annualKwh)
    {
        if (MeterIds.Fault(meterId) is { } fault)
        {
            throw new InputException(fault);
        }

        if (periods.Any(period => period.First > period.Last))
        {
            throw new InputException("A supply period ends before it starts. Correct its dates.");
        }

        if (periods.Any(period => period.From?.Year is < 1970 or > 2099 || period.To?.Year is < 1970 or > 2099))
        {
            throw new InputException("A supply date lies outside 1970 to 2099. Correct it, or leave it empty if it is open.");
        }

        static string Cell(LocalDate? day) => day is { } date ? LocalDatePattern.Iso.Format(date) : Supply.Open;
        IEnumerable<string> dates = new Supply(periods, knowsEnds: true)
            .Periods.Select(period => $"{Cell(period.From)},{Cell(period.To)}")
            .DefaultIfEmpty(",");
        return $"meter_id,{Supply.FromAttribute},{Supply.ToAttribute},{MeterAttributes.AnnualKwh},{MeterAttributes.ReplacesSupply}\n"
            + string.Concat(
                dates.Select(period => $"{CsvText.Cell(meterId)},{period},{CsvText.Cell(annualKwh ?? float.NaN)},yes\n")
            );
    }
}
