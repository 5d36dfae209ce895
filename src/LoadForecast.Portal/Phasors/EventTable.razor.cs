using LoadForecast.Core.Phasors;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Phasors;

public partial class EventTable(NavigationManager navigation)
{
    private const int Named = 3;

    [Parameter, EditorRequired]
    public required RecordingReport Report { get; set; }

    [Parameter, EditorRequired]
    public GridEvent? Chosen { get; set; }

    [Parameter, EditorRequired]
    public int Page { get; set; }

    private Paging Paging => new(Report.Events.Count, 8, Page);

    private string When(int sample) => Report.Timing.TimeOf(sample) is { } time ? $"· {time:HH:mm:ss.fff}" : Seconds(sample);

    private string Seconds(int samples) => Report.Timing.Period is { } period ? $"· {samples * period:#,0.###} s" : "";

    private string InWords(ChannelMove move)
    {
        string sign = move.Change < 0 ? "−" : "+";
        double size = Math.Abs(move.Change);
        string amount = size < 100 ? $"{size:G3}" : $"{size:N0}";
        return $"{Report.Channels[move.Channel].Name} ({sign}{amount})";
    }

    private void Choose(int? number) => navigation.Set(("event", number), ("channel", null), ("at", null));
}
