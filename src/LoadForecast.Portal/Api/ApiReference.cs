using LoadForecast.Forecasting.Contract;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace LoadForecast.Portal.Api;

/// <summary>The OpenAPI document and a page to browse it. They tell nothing of any tenant, so they need no key.</summary>
internal static class ApiReference
{
    public const string Path = "/api/reference";

    public static void AddApiReference(this IServiceCollection services) =>
        services.AddOpenApi(options =>
        {
            options.ShouldInclude = route => $"/{route.RelativePath}".StartsWith(ApiRoutes.Root, StringComparison.Ordinal);
            options.AddSchemaTransformer(
                (schema, context, _) =>
                {
                    if (context.JsonTypeInfo.Type == typeof(Horizon))
                    {
                        schema.Type = JsonSchemaType.String;
                        schema.Pattern = "^(next|day|month|year|[0-9]+[hd])$";
                    }

                    return Task.CompletedTask;
                }
            );
            options.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new OpenApiInfo
                    {
                        Title = "LoadForecast",
                        Version = "v1",
                        Description =
                            "Energy is in kWh, times are in UTC, and dates are local to the portfolio. Another tenant's object is 404.",
                    };
                    document.AddComponent<IOpenApiSecurityScheme>(
                        "key",
                        new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                    );
                    document.Security =
                    [
                        new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("key", document)] = [] },
                    ];
                    return Task.CompletedTask;
                }
            );
        });

    /// <summary>Describes the header of a route whose handler passes <see cref="Call.Seen"/> on.</summary>
    public static RouteHandlerBuilder TakesIfMatch(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                (operation.Parameters ??= []).Add(
                    new OpenApiParameter
                    {
                        Name = "If-Match",
                        In = ParameterLocation.Header,
                        Description = "The ETag of what you read. If someone has since changed what you edit, the answer is 412.",
                        Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                    }
                );
                return Task.CompletedTask;
            }
        );

    public static void MapApiReference(this WebApplication app)
    {
        app.MapOpenApi().AllowAnonymous();
        app.MapScalarApiReference(Path, (scalar, context) =>
            {
                // Its page starts with an inline script. Nothing is fetched from another host.
                string nonce = Platform.Tenants.Secret.New();
                context.Response.Headers.ContentSecurityPolicy += $"; script-src 'self' 'nonce-{nonce}'";
                scalar
                    .WithTitle("LoadForecast API")
                    .WithNonce(nonce)
                    .DisableDefaultFonts()
                    .DisableTelemetry()
                    .DisableAgent()
                    .DisableMcp()
                    .HideDeveloperTools()
                    .HideClientButton();
            })
            .AllowAnonymous();
    }
}
