using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Nominations;

/// <summary>What a download's query string asks for in place of the portfolio's market terms.</summary>
internal sealed record FileQuery(string? Unit, string? Minutes, string? LossFactor)
{
    public FileTerms Terms() => FileTerms.Parse(Unit, Minutes, LossFactor);
}

internal static class NominationEndpoints
{
    public static void MapNominationDownloads(this IEndpointRouteBuilder routes)
    {
        routes.MapGet(
            "/deployments/{id:guid}/nominations/{date}/files/{file}",
            (Guid id, string date, string file, [AsParameters] FileQuery query, HttpContext context, NominationFiles files) =>
                Answers.FileAsync(context, (caller, cancellation) =>
                    files.OpenAsync(caller, id, NominationAddresses.DayOf(date), file, query.Terms(), cancellation)
                )
        );
        routes.MapGet(
            "/nominations/{date}/files/{file}",
            (
                string date,
                string file,
                string[] portfolio,
                [AsParameters] FileQuery query,
                HttpContext context,
                NominationFiles files
            ) =>
                Answers.FileAsync(context, (caller, cancellation) =>
                    files.OpenTotalAsync(
                        caller,
                        NominationAddresses.DayOf(date),
                        NominationAddresses.PortfoliosOf(portfolio),
                        file,
                        query.Terms(),
                        cancellation
                    )
                )
        );
    }
}
