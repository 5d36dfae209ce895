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

    private string InWords(ChannelMove move) =>
        $"{Report.Channels[move.Channel].Name} ({(move.Change < 0 ? "−" : "+")}{Math.Abs(move.Change).ToString(Math.Abs(move.Change) < 100 ? "G3" : "N0", null)})";

    private void Choose(int? number) => navigation.Set(("event", number), ("channel", null), ("at", null));
}
