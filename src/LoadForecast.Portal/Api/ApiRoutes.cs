using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Portal.Api;

/// <summary>The HTTP API. Its handlers only translate: rights and rules are in the code that the pages call too.</summary>
internal static class ApiRoutes
{
    public const string Root = "/api/v1";

    public static JsonSerializerOptions Json { get; } = Strict(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static bool IsApi(HttpContext context) => context.Request.Path.StartsWithSegments(Root);

    public static void AddApi(this IServiceCollection services)
    {
        services.AddAuthentication().AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.Name, null);
        services.ConfigureHttpJsonOptions(json => Strict(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.AddApiReference();
        services.AddSingleton<ApiLimits>().AddRateLimiter(limits => limits.AddPolicy<Caller, ApiLimits>(ApiLimits.Name));
    }

    /// <summary>Whatever is refused, by a handler or by the framework, is answered with problem details.</summary>
    public static void UseApiProblems(this IApplicationBuilder app) =>
        app.Use(
            async (context, next) =>
            {
                try
                {
                    await next(context);
                }
                catch (Exception refusal) when (!context.Response.HasStarted && Answers.ProblemOf(refusal) is { } problem)
                {
                    context.Response.Clear();
                    await problem.ExecuteAsync(context);
                }
            }
        );

    public static void MapApi(this WebApplication app)
    {
        RouteGroupBuilder api = app.MapGroup(Root)
            .RequireAuthorization(new AuthorizationPolicyBuilder(KeyAuthentication.Name).RequireAuthenticatedUser().Build())
            .RequireRateLimiting(ApiLimits.Name);
        api.WithMetadata(
            new ProducesResponseTypeMetadata(
                StatusCodes.Status400BadRequest,
                typeof(Microsoft.AspNetCore.Mvc.ProblemDetails),
                ["application/problem+json"]
            )
        );
        PortfolioApi.Map(api.MapGroup("").WithTags("Portfolios"));
        QualityApi.Map(api.MapGroup("").WithTags("Portfolios"));
        WeatherApi.Map(api.MapGroup("").WithTags("Portfolios"));
        RouteGroupBuilder uploads = api.MapGroup("").WithTags("Uploads");
        UploadApi.Map(uploads);
        JobApi.Map(uploads);
        PreviewApi.Map(uploads);
        GroupingApi.Map(api.MapGroup("").WithTags("Groupings"));
        RouteGroupBuilder runs = api.MapGroup("").WithTags("Runs");
        ModelApi.Map(runs);
        RunApi.Map(runs);
        RegistryApi.Map(api.MapGroup("").WithTags("Registry"));
        ForecastApi.Map(api.MapGroup("").WithTags("Forecasts"));
        RouteGroupBuilder response = api.MapGroup("").WithTags("Demand response");
        ProgrammeApi.Map(response);
        CandidateApi.Map(response);
        EventApi.Map(response);
        RecordingApi.Map(api.MapGroup("").WithTags("Grid events"));
        KeyApi.Map(api.MapGroup("").WithTags("Keys"));
        AdminApi.Map(api.MapGroup("").WithTags("Admin"));
        api.Map("{**rest}", Unmatched).ExcludeFromDescription();
        app.MapApiReference();
    }

    // Routing also ends here when a route is right but its body is not marked as JSON, as with curl -d.
    private static ProblemHttpResult Unmatched(HttpRequest request) =>
        request.ContentLength > 0 && !request.HasJsonContentType() && request.GetMultipartBoundary() is not [_, ..]
            ? TypedResults.Problem(
                "Send JSON with the content type application/json.",
                statusCode: StatusCodes.Status415UnsupportedMediaType
            )
            : TypedResults.Problem(
                $"The API has no such route with this method, or an id in the path is malformed. See {ApiReference.Path}.",
                statusCode: StatusCodes.Status404NotFound
            );

    // A mistyped or missing name is refused, since ignoring it would do something else than was asked.
    private static JsonSerializerOptions Strict(JsonSerializerOptions json)
    {
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        (json.UnmappedMemberHandling, json.NumberHandling) = (JsonUnmappedMemberHandling.Disallow, JsonNumberHandling.Strict);
        (json.RespectNullableAnnotations, json.RespectRequiredConstructorParameters) = (true, true);
        return json;
    }
}
