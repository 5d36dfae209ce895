using LoadForecast.Core;
using LoadForecast.Platform.Nominations;
using NodaTime;

namespace LoadForecast.Portal.Nominations;

public partial class OverrideForm
{
    private const string Factor = "factor";
    private const string Amount = "amount";

    private string _from = "";
    private string _until = "";
    private string _lastDay = "";
    private string _segment = "";
    private string _kind = Factor;
    private string _size = "";
    private string _reason = "";

    private DateTime At(LocalDate day, TimeOnly? time) =>
        (
            time is { } clock ? View.Zone.AtLeniently(day + LocalTime.FromTimeOnly(clock)) : View.Zone.AtStartOfDay(day)
        ).ToDateTimeUtc();

    private async Task SaveAsync()
    {
        LocalDate last = _lastDay == "" ? View.Day : Typed.Days(_lastDay, "The last day").End;
        TimeOnly? until = _until.Trim() is "24:00" or "00:00" or "0:00" ? null : Typed.Time(_until, "'Until'");
        double size = string.IsNullOrWhiteSpace(_size)
            ? throw new InputException($"Give the {_kind}.")
            : Typed.Number<double>(_size, $"The {_kind}");
        var request = new OverrideRequest(
            At(View.Day, Typed.Time(_from, "'From'")),
            At(until is null ? last.PlusDays(1) : last, until),
            _reason,
            _kind == Factor ? size : null,
            _kind == Amount ? size : null,
            _segment
        );
        await Editor.OverrideAsync(Caller, View.Deployment.Id, View.Day, request, CancellationToken.None);
        _size = "";
        _reason = "";
    }
}
