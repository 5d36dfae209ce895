using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace LoadForecast.Portal.Api;

/// <summary>What the routes share that take one file as a multipart body, with options in the query string.</summary>
internal static class FileRoutes
{
    private const string FilePart = "file";

    public static void TakesFile(this RouteHandlerBuilder route, NamedOption[] options) =>
        route
            .WithMetadata(new DisableRequestSizeLimitAttribute())
            .AddOpenApiOperationTransformer((operation, _, _) => Task.FromResult(DescribeFile(operation)))
            .TakesOptions(options);

    public static void TakesOptions(this RouteHandlerBuilder route, NamedOption[] options) =>
        route.AddOpenApiOperationTransformer((operation, _, _) => Task.FromResult(DescribeOptions(operation, options)));

    public static string Plain(string name) => name.Replace("-", "").Replace("_", "").ToLowerInvariant();

    /// <summary>By their <see cref="Plain"/> names. A mistyped one is refused, since it would give a silent misreading.</summary>
    public static ILookup<string, string> Options(this Call call, string[] known)
    {
        if (call.Request.Query.Keys.FirstOrDefault(name => !known.Select(Plain).Contains(Plain(name))) is { } unknown)
        {
            string advice = known is [] ? "This route takes none." : $"Choose from {string.Join(", ", known)}.";
            throw new InputException($"There is no option {InputException.Quote(unknown)}. {advice}");
        }

        return call
            .Request.Query.SelectMany(pair => pair.Value, (pair, value) => (pair.Key, value))
            .ToLookup(pair => Plain(pair.Key), pair => pair.value ?? "");
    }

    /// <param name="take">Hears the file's name and content.</param>
    public static async Task<T> TakeFileAsync<T>(this Call call, Func<string, Stream, Task<T>> take)
    {
        try
        {
            FileMultipartSection file = await FileOfAsync(call);
            return await take(file.FileName, file.FileStream!);
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new InputException(
                "The multipart body is malformed or cut short, so nothing was stored. Send it again.",
                cause
            );
        }
    }

    // The framework's form binding would first copy all of it to a disk.
    private static async Task<FileMultipartSection> FileOfAsync(Call call)
    {
        if (call.Request.GetMultipartBoundary() is [_, ..] boundary)
        {
            var parts = new MultipartReader(boundary, call.Request.Body, bufferSize: 1 << 16);
            if ((await parts.ReadNextSectionAsync(call.Token))?.AsFileSection() is { Name: FilePart } file)
            {
                return new FileMultipartSection(
                    new MultipartSection { Headers = file.Section.Headers, Body = new OnlyPart(file.FileStream!, parts) }
                );
            }
        }

        throw new InputException(
            $"Send multipart/form-data with one part, a file named '{FilePart}', as in curl -F {FilePart}=@readings.csv. Options go in the query string."
        );
    }

    private static OpenApiOperation DescribeOptions(OpenApiOperation operation, NamedOption[] options)
    {
        operation.Parameters ??= [];
        foreach (NamedOption option in options)
        {
            operation.Parameters.Add(
                new OpenApiParameter
                {
                    Name = option.Name,
                    In = ParameterLocation.Query,
                    Description = $"{option.Help} ({option.Values})",
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                }
            );
        }

        return operation;
    }

    private static OpenApiOperation DescribeFile(OpenApiOperation operation)
    {
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                [FilePart] = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
            },
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = new() { Schema = form } },
        };
        return operation;
    }
}
