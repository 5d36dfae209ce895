using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Mscons;

/// <summary>What an MSCONS quantity is, by its OBIS code and its unit.</summary>
internal sealed class MsconsKinds(FileReport report)
{
    private readonly Dictionary<(string, string), StreamKind> _known = [];
    private readonly Dictionary<(string, EnergyUnit?), StreamKind> _kinds = [];

    public StreamKind Of(string code, string unit) =>
        _known.TryGetValue((code, unit), out StreamKind? kind) ? kind : _known[(code, unit)] = WorkOut(code, unit);

    private StreamKind WorkOut(string code, string unitCode)
    {
        var label = new Label(code);
        string name = code == "" ? "readings" : code;
        ColumnRole? mapped = report
            .Options.Registers.Where(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(pair => (ColumnRole?)pair.Value)
            .LastOrDefault();
        ColumnRole? role = mapped ?? label.Channel;
        if (role is null)
        {
            report.Ask(
                $"The register is unclear: {InputException.Quote(name)} is no OBIS code, and may be import or export.",
                Setting.Registers
            );
        }

        report.Registers.TryAdd(name, role ?? ColumnRole.Import);
        EnergyUnit? unit = unitCode switch
        {
            "KWH" => EnergyUnit.Kwh,
            "WHR" => EnergyUnit.Wh,
            "MWH" => EnergyUnit.Mwh,
            "KWT" => EnergyUnit.Kw,
            "WTT" => EnergyUnit.W,
            "MAW" => EnergyUnit.Mw,

            // The German market leaves out the unit, which the code lays down.
            "" when label.Channel is not null => report.Options.Unit
                ?? (code.Contains(".5.", StringComparison.Ordinal) ? EnergyUnit.Kw : EnergyUnit.Kwh),
            _ => report.Options.Unit,
        };
        if (unit is null && role != ColumnRole.Ignore)
        {
            report.Ask(
                $"The unit is unclear: register {InputException.Quote(name)} is in {InputException.Quote(unitCode)}, which is not one that is known.",
                Setting.Unit
            );
        }

        // A unit that is written and one that is left out may be the same.
        return _kinds.GetValueOrDefault((name, unit))
            ?? (
                _kinds[(name, unit)] = new StreamKind(
                    name,
                    role?.HoldsReadings() == true ? Enum.Parse<Channel>($"{role}") : null,
                    unit ?? EnergyUnit.Kwh
                )
                {
                    Other = ("reactive energy, gas or another quantity", ""),
                    Terms = mapped is null ? label.Terms : label.Terms & Terms.Cumulative,
                    IsPart = mapped is not null || label.Has(Terms.Part),
                    Values = report.Options.Values ?? (label.Has(Terms.Cumulative) ? null : ValueKind.Interval),
                }
            );
    }
}
