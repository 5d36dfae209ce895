using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Portal.Api;

/// <summary>The HTTP API. Its handlers only translate: rights and rules are in the code that the pages call too.</summary>
internal static class ApiRoutes
{
    public const string Root = "/api/v1";

    public static JsonSerializerOptions Json { get; } = Strict(new(JsonSerializerOptions.Web));

    public static bool IsApi(HttpContext context) => context.Request.Path.StartsWithSegments(Root);

    public static void AddApi(this IServiceCollection services)
    {
        services.AddAuthentication().AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.Name, null);
        services.ConfigureHttpJsonOptions(json => Strict(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.AddApiReference();
        services.AddSingleton<ApiLimits>().AddRateLimiter(limits => limits.AddPolicy<Caller, ApiLimits>(ApiLimits.Name));
    }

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
        LayoutApi.Map(uploads);
        ConnectionApi.Map(api.MapGroup("").WithTags("Connections"));
        GroupingApi.Map(api.MapGroup("").WithTags("Groupings"));
        RouteGroupBuilder runs = api.MapGroup("").WithTags("Runs");
        ModelApi.Map(runs);
        RunApi.Map(runs);
        RegistryApi.Map(api.MapGroup("").WithTags("Registry"));
        ForecastApi.Map(api.MapGroup("").WithTags("Forecasts"));
        RouteGroupBuilder nominations = api.MapGroup("").WithTags("Nominations");
        NominationApi.Map(nominations);
        MarketApi.Map(nominations);
        OutlookApi.Map(api.MapGroup("").WithTags("Outlooks"));
        RouteGroupBuilder response = api.MapGroup("").WithTags("Demand response");
        ProgrammeApi.Map(response);
        CandidateApi.Map(response);
        EventApi.Map(response);
        RecordingApi.Map(api.MapGroup("").WithTags("Grid events"));
        KeyApi.Map(api.MapGroup("").WithTags("Keys"));
        AdminApi.Map(api.MapGroup("").WithTags("Admin"));
        api.Map("{**rest}", UnmatchedCalls.Answer).ExcludeFromDescription();
        app.Map("/api/{**rest}", UnmatchedCalls.OutsideRoot).AllowAnonymous().ExcludeFromDescription();
        app.MapApiReference();
    }

    // A mistyped or missing name is refused, since ignoring it would do something else than was asked.
    private static JsonSerializerOptions Strict(JsonSerializerOptions json)
    {
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        (json.UnmappedMemberHandling, json.NumberHandling) = (JsonUnmappedMemberHandling.Disallow, JsonNumberHandling.Strict);
        json.RespectNullableAnnotations = true;
        json.RespectRequiredConstructorParameters = true;
        return json;
    }
}
