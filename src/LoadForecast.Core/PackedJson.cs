using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core;

/// <summary>
/// JSON in which series and arrays of plain structs are their bytes. It depends on how this release lays those out, so it is only for
/// what can be worked out again: what jobs hand each other, and settled figures.
/// </summary>
internal static class PackedJson
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            Converters = { new SeriesBytes(), new PlainArrays() },
            IgnoreReadOnlyProperties = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        };

    private sealed class SeriesBytes : JsonConverter<Series>
    {
        public override Series Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetBytesFromBase64() is [_, ..] bytes
                ? new Series(BitConverter.ToInt32(bytes), [.. MemoryMarshal.Cast<byte, float>(bytes.AsSpan(sizeof(int)))])
                : default;

        public override void Write(Utf8JsonWriter writer, Series value, JsonSerializerOptions options)
        {
            writer.WriteBase64StringSegment(value.IsEmpty ? [] : BitConverter.GetBytes(value.First), isFinalSegment: false);
            writer.WriteBase64StringSegment(MemoryMarshal.AsBytes(value.Values), isFinalSegment: true);
        }
    }

    private sealed class PlainArrays : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert.GetElementType() is { IsValueType: true } item
            && Nullable.GetUnderlyingType(item) is null
            && typeof(RuntimeHelpers)
                .GetMethod(nameof(RuntimeHelpers.IsReferenceOrContainsReferences))!
                .MakeGenericMethod(item)
                .Invoke(null, null)
                is false;

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(ArrayBytes<>).MakeGenericType(typeToConvert.GetElementType()!))!;
    }

    private sealed class ArrayBytes<T> : JsonConverter<T[]>
        where T : struct
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            [.. MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64())];

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
