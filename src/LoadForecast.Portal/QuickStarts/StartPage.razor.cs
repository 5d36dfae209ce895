using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using LoadForecast.Portal.Uploads;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.QuickStarts;

public partial class StartPage(QuickStartGuide guide, Towns towns, ConnectionStore connections, NavigationManager navigation)
{
    private readonly Attempt _attempt = new();
    private UploadForm _files = null!;
    private IReadOnlyList<Town> _towns = [];
    private int _chosen;
    private string _place = "";
    private string _name = "";
    private string _holidayRegion = "";
    private string _gateClosure = ClockTime.Write(ClockTime.UsualGateClosure)!;

    // Kept, so that a file that was refused can be replaced without making a second portfolio.
    private Guid? _portfolioId;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    private Town? Town => _towns.ElementAtOrDefault(_chosen);

    private string PlaceHelp =>
        connections.WhyNot(ConnectionKind.Weather) is null
            ? "Where most of the meters are. It gives the time zone, the holidays and the weather."
            : "The city of your time zone. No weather service is set up here, so add a weather file if you have one.";

    private void TypePlace(string text)
    {
        _place = text;
        _towns = [];
    }

    private void Choose(string index)
    {
        _chosen = Math.Clamp(UrlState.Number(index, 0), 0, _towns.Count - 1);
        (_name, _holidayRegion) = (Town!.Name, HolidayRegion.Codes.Contains(Town.CountryCode) ? Town.CountryCode : "");
    }

    private async Task GoOnAsync()
    {
        TimeOnly gate = ClockTime.Read(_gateClosure, "The gate closure")
            ?? throw new InputException("Give the gate closure, such as 10:00.");
        if (_files.Chosen.Count == 0)
        {
            throw new InputException("No file is chosen yet. Drop a meter file into the box above.");
        }

        if (Town is not { } town)
        {
            _towns = await towns.FindAsync(_place, CancellationToken.None);
            Choose("0");
            return;
        }

        _portfolioId ??= await guide.BeginAsync(Caller, _name, town, _holidayRegion, gate, CancellationToken.None);
        if (await _files.SendAsync($"portfolios/{_portfolioId}/uploads"))
        {
            navigation.NavigateTo(QuickStartPage.AddressOf(_portfolioId.Value));
        }
    }
}
