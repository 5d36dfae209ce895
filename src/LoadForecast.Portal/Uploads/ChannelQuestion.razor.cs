using LoadForecast.Core.Metering;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class ChannelQuestion(DataHistory history)
{
    private readonly Attempt _attempt = new();

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required PortfolioView View { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Answered { get; set; }

    private async Task AnswerAsync(Channel channel)
    {
        await _attempt.RunAsync(() =>
            history.SetChannelAsync(Caller, View.Portfolio.Id, channel, CancellationToken.None, View.ChannelStamp)
        );
        await Answered.InvokeAsync();
    }
}
