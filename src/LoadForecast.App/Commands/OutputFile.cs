using LoadForecast.Core;

namespace LoadForecast.App.Commands;

/// <summary>Where a command's CSV goes: standard output, or a file that appears whole or not at all.</summary>
internal sealed class OutputFile
{
    private readonly string? _path;

    /// <summary>Tries the path now, so that a slip in it does not cost a long training run.</summary>
    public OutputFile(string? path, IEnumerable<string> inputs)
    {
        _path = path;
        if (path is null || IsDevice(path))
        {
            return;
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"--out {InputException.Quote(path)} is not a file name. Name a file, such as forecasts.csv.");
        }

        if (inputs.Any(input => input.Length > 0 && Path.GetFullPath(input) == Path.GetFullPath(path)))
        {
            throw new InputException($"--out would overwrite the input {InputException.Printable(path)}. Name another file.");
        }

        WithDraft(path, draft => File.Create(draft).Dispose());
    }

    public void Write(Action<TextWriter> content)
    {
        void WriteTo(Stream stream)
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16);
            content(writer);
        }

        if (_path is null || IsDevice(_path))
        {
            WriteTo(_path is null ? Console.OpenStandardOutput() : new FileStream(_path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
            return;
        }

        WithDraft(_path, draft =>
        {
            WriteTo(File.Create(draft));
            File.Move(draft, _path, overwrite: true);
        });
    }

    // Moving a file onto /dev/null or /dev/stdout would replace the device.
    private static bool IsDevice(string path) =>
        path is "/dev/null" or "/dev/stdout" or "/dev/stderr" || path.StartsWith("/dev/fd/", StringComparison.Ordinal);

    private static void WithDraft(string path, Action<string> use)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            use(draft);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            string reason = cause is DirectoryNotFoundException ? "its folder does not exist" : "the folder is read-only or the disk is full";
            throw new InputException($"{InputException.Printable(path)} cannot be written: {reason}. Choose another place for --out.", cause);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
