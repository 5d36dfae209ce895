using LoadForecast.Core;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Reports;

internal static class DownloadEndpoint
{
    public static void MapReportDownloads(this IEndpointRouteBuilder routes) =>
        routes.MapGet(
            "/runs/{id:guid}/files/{file}",
            (
                Guid id,
                string file,
                int? entry,
                string? level,
                string? over,
                string? under,
                HttpContext context,
                RunDownloads downloads
            ) =>
                Answers.FileAsync(context, (caller, cancellation) =>
                    downloads.OpenAsync(
                        caller,
                        id,
                        file,
                        entry,
                        Typed.Choice<ScoreLevel>(level, "level"),
                        ImbalancePrices.Parse(over, under),
                        cancellation
                    )
                )
        );
}
