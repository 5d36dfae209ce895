using LoadForecast.Core;
using MudBlazor;

namespace LoadForecast.Portal.Runs;

public partial class MetersCard
{
    private const int MostValues = 200;
    private const int MostFound = 6;

    private string _search = "";

    private IEnumerable<(string, string)> Scopes =>
        new (MeterScope Scope, string Text)[]
        {
            (MeterScope.All, $"All {Wording.Count(Form.Inputs.Meters.Count, "meter")}"),
            (MeterScope.Sample, "A random sample"),
            (MeterScope.Attribute, "Those with an attribute"),
            (MeterScope.Listed, "Those that I list"),
        }
            .Where(each => each.Scope != MeterScope.Attribute || Form.Inputs.Attributes.Count > 0 || Form.Scope == each.Scope)
            .Select(each => (each.Scope.ToString(), each.Text));

    private IEnumerable<(string Value, string Text)> Values =>
        Form
            .Inputs.Meters.Select(meter => meter.Attributes.GetValueOrDefault(Form.Attribute))
            .OfType<string>()
            .CountBy(value => value)
            .OrderByDescending(value => value.Value)
            .Take(MostValues)
            .Select(value => (value.Key, $"{value.Key} ({Wording.Count(value.Value, "meter")})"));

    private IEnumerable<string> Found =>
        Form
            .Inputs.Meters.Select(meter => meter.Id)
            .Where(id => id.Contains(_search.Trim(), StringComparison.OrdinalIgnoreCase))
            .Except(Form.ListedIds)
            .Take(MostFound);

    private void Choose(MeterScope scope)
    {
        Form.Scope = scope;
        if (Form.Attribute == "" && Form.Inputs.Attributes is [var first, ..])
        {
            Choose(first);
        }
    }

    private void Choose(string attribute)
    {
        Form.Attribute = attribute;
        Form.AttributeValue = Values.Select(each => each.Value).FirstOrDefault("");
    }

    private Task AddMeterAsync(string id) => ChangeAsync(() => Form.MeterIds = string.Join('\n', [.. Form.ListedIds, id]));
}
