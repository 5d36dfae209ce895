using LoadForecast.Core;
using LoadForecast.Formats.Readings;

namespace LoadForecast.App.Commands;

internal static class InputFiles
{
    /// <summary>Reads meter files in order, so that a later one extends and revises the earlier ones.</summary>
    public static MeterReadings Readings(string[] paths)
    {
        MeterReadings? all = null;
        foreach (string path in paths)
        {
            MeterReadings next = Read(path, (stream, name) => ReadingsCsv.Read(stream, name, all?.Grid));
            all = all?.Then(next) ?? next;
        }

        StrayReadings.Refuse(string.Join(", ", paths), all!.Grid, all.Meters.Select(meter => meter.Load));
        foreach (string warning in all.Warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        return all;
    }

    public static T Read<T>(string path, Func<Stream, string, T> read)
    {
        string shown = InputException.Printable(path);
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path)
                    ? $"{shown} is a folder. Name the files in it."
                    : $"There is no file {shown}. Check the path."
            );
        }

        try
        {
            using FileStream file = File.OpenRead(path);
            if (file.CanSeek)
            {
                return read(file, path);
            }

            // A pipe cannot be rewound after its first bytes have told what it holds.
            using var copy = new MemoryStream();
            file.CopyTo(copy);
            copy.Position = 0;
            return read(copy, path);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{shown} cannot be read: {cause.Message} Check its permissions, and that no other program holds it.",
                cause
            );
        }
    }
}
