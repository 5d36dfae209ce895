using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace LoadForecast.Portal.Uploads;

public partial class UploadDetails
{
    private SampleDay? _drawn;
    private ChartData? _chart;

    [Parameter, EditorRequired]
    public required PreviewReport PreviewReport { get; set; }

    [Parameter, EditorRequired]
    public required Upload Upload { get; set; }

    [Parameter, EditorRequired]
    public required string TimeZone { get; set; }

    protected override void OnParametersSet()
    {
        if (PreviewReport.Sample?.Day is { } day && !ReferenceEquals(day, _drawn))
        {
            _drawn = day;
            _chart = new ChartData(
                day.Unit,
                [.. day.Times.Select(time => ChartData.TimeOf(LocalDateTime.FromDateTime(time)))],
                [
                    .. day.Lines.Select(
                        (line, index) =>
                            new ChartLine(
                                line.Key,
                                index == 0 ? "var(--brand)" : "var(--info)",
                                2,
                                [.. line.Value.Select(value => ChartData.OrGap(value))]
                            )
                            {
                                IsDashed = index > 0,
                            }
                    ),
                ]
            );
        }
    }
}
