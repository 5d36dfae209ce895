using System.IO.Compression;
using System.Text;
using LoadForecast.Core;

namespace LoadForecast.Formats.Csv;

internal static class TextFile
{
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>Opens a seekable stream as text. Gzip is known by its content, and an encoding other than UTF-8 by its byte-order mark.</summary>
    public static StreamReader Open(Stream stream, string name)
    {
        Span<byte> start = stackalloc byte[4];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        Stream content = start switch
        {
            [0x1f, 0x8b, ..] => new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true),
            [(byte)'P', (byte)'K', 3, 4] => throw new InputException(
                $"{name} is a zip file or a workbook. Save it as CSV, plain or gzip."
            ),
            _ => stream,
        };
        return new StreamReader(
            content,
            StrictUtf8,
            detectEncodingFromByteOrderMarks: true,
            bufferSize: 1 << 16,
            leaveOpen: content == stream
        );
    }
}
