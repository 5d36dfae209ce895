using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;

namespace LoadForecast.Portal.Api;

/// <summary>Says why no route took a call: for its path, its method, an id, or its content type.</summary>
internal static class UnmatchedCalls
{
    public static ProblemHttpResult OutsideRoot() => NoRoute($"Its paths start with {ApiRoutes.Root}.");

    public static ProblemHttpResult Answer(HttpContext context, EndpointDataSource routes)
    {
        RouteValueDictionary values = [];
        string[] methods =
        [
            .. from route in routes.Endpoints.OfType<RouteEndpoint>()
            where route.RoutePattern.RawText?.StartsWith(ApiRoutes.Root, StringComparison.Ordinal) == true
            let taken = route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods
            where
                taken is not null
                && new TemplateMatcher(new RouteTemplate(route.RoutePattern), []).TryMatch(context.Request.Path, values)
            from method in taken
            select method,
        ];
        if (methods is [])
        {
            return NoRoute("Check the path.");
        }

        if (values.TryGetValue("id", out object? id) && !Guid.TryParse($"{id}", out _))
        {
            return NoRoute($"{Core.InputException.Quote($"{id}")} is not an id. Give the id that an earlier answer had.");
        }

        if (methods.Contains(context.Request.Method))
        {
            return TypedResults.Problem(ApiProblems.SendJson, statusCode: StatusCodes.Status415UnsupportedMediaType);
        }

        context.Response.Headers.Allow = string.Join(", ", methods.Distinct());
        return TypedResults.Problem(
            $"This route does not take that method. Use {string.Join(" or ", methods.Distinct())}.",
            statusCode: StatusCodes.Status405MethodNotAllowed
        );
    }

    private static ProblemHttpResult NoRoute(string remedy) =>
        TypedResults.Problem(
            $"The API has no such route. {remedy} {ApiReference.Path} lists the routes.",
            statusCode: StatusCodes.Status404NotFound
        );
}
