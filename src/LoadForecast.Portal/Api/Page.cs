using System.Reflection;
using System.Text.Json;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Portal.Api;

/// <summary>A part of a list. It is sent as JSON, or with <c>Accept: text/csv</c> as CSV with the paging in headers.</summary>
/// <param name="Number">Counted from 1. One beyond the last has no items.</param>
internal sealed record Page<T>(
    IReadOnlyList<T> Items,
    [property: System.Text.Json.Serialization.JsonPropertyName("page")] int Number,
    int PageSize,
    int Total
) : IResult, IEndpointMetadataProvider
{
    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(
            new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(Page<T>), ["application/json", "text/csv"])
        );

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        HttpResponse response = httpContext.Response;
        response.Headers.Vary = "Accept";
        if (!httpContext.Request.GetTypedHeaders().Accept.Any(type => type.MediaType == "text/csv"))
        {
            await response.WriteAsJsonAsync(this);
            return;
        }

        await httpContext
            .RequestServices.GetRequiredService<AuditTrail>()
            .RecordAsync(
                Caller.From(httpContext.User),
                AuditTopic.Exports,
                $"Downloaded page {Number} of {httpContext.Request.Path} as CSV."
            );
        (response.ContentType, response.Headers["X-Total-Count"], response.Headers["X-Page-Size"]) = (
            Download.Csv,
            $"{Total}",
            $"{PageSize}"
        );
        PropertyInfo[] columns = typeof(T).GetProperties();
        var table = new Table(
            typeof(T).Name,
            [.. columns.Select(column => JsonNamingPolicy.SnakeCaseLower.ConvertName(column.Name))],
            Items.Select(item => Array.ConvertAll(columns, column => Cell(column.GetValue(item))))
        );
        await TableCsv.WriteAsync(response.Body, table, httpContext.RequestAborted);
    }

    // Numbers stay numbers. All else is written as it is in JSON.
    private static object? Cell(object? value) =>
        value is null or string or int or long or float or double
            ? value
            : JsonSerializer.Serialize(value, ApiRoutes.Json).Trim('"');
}

internal static class Page
{
    public const int Size = 100;

    public static Page<T> Of<T>(IEnumerable<T> all, int? page)
    {
        T[] items = [.. all];
        int number = Number(page);
        return new([.. items.Chunk(Size).ElementAtOrDefault(number - 1) ?? []], number, Size, items.Length);
    }

    /// <summary>The pages clamp a number to the last one, but a program that counts up must come to an end.</summary>
    public static Page<T> Of<TSource, T>(Paged<TSource> found, Func<TSource, T> item) =>
        new(
            found.Paging.Asked > found.Paging.Pages ? [] : [.. found.Items.Select(item)],
            found.Paging.Asked,
            found.Paging.Size,
            found.Paging.Total
        );

    public static int Number(int? page) =>
        page is < 1 ? throw new Core.InputException("Pages count from 1. Give a higher number, or none.") : page ?? 1;
}
