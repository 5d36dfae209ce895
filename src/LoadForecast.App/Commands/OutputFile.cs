using LoadForecast.Core;

namespace LoadForecast.App.Commands;

/// <summary>Where a command's CSV goes: standard output, or a file that appears whole or not at all.</summary>
internal sealed class OutputFile
{
    private readonly string _option;
    private readonly string? _path;

    /// <summary>Tries the path now, so that a slip in it does not cost a long training run.</summary>
    public OutputFile(string? path, IEnumerable<string> inputs, string option = "--out")
    {
        _option = option;
        if (path is null or "-" or "/dev/stdout")
        {
            return;
        }

        _path = path;
        if (IsDevice(path))
        {
            return;
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException(
                $"{option} {InputException.Quote(path)} is not a file name. Name a file, such as forecasts.csv."
            );
        }

        // Moving the draft onto a link would replace the link, and leave its target as it was.
        _path = FinalTarget(path);
        if (inputs.Any(input => input.Length > 0 && Path.GetFullPath(FinalTarget(input)) == Path.GetFullPath(_path)))
        {
            throw new InputException($"{option} would overwrite the input {InputException.Printable(path)}. Name another file.");
        }

        WithDraft(_path, draft => File.Create(draft).Dispose());
    }

    public void Write(Action<TextWriter> content) =>
        WriteBytes(stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
            content(writer);
        });

    public void WriteBytes(Action<Stream> content)
    {
        void WriteTo(Stream stream)
        {
            using (stream)
            {
                content(stream);
            }
        }

        if (_path is null || IsDevice(_path))
        {
            try
            {
                WriteTo(
                    _path is null
                        ? Console.OpenStandardOutput()
                        : new FileStream(_path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
                );
                return;
            }
            catch (IOException cause)
            {
                throw new InputException(
                    $"The output could not be written: {cause.Message}. Free some space, or send it elsewhere.",
                    cause
                );
            }
        }

        WithDraft(_path, draft =>
        {
            WriteTo(File.Create(draft));
            File.Move(draft, _path, overwrite: true);
        });
    }

    private static string FinalTarget(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;

    // Moving a file onto /dev/null would replace the device.
    private static bool IsDevice(string path) =>
        path is "/dev/null" or "/dev/stderr" || path.StartsWith("/dev/fd/", StringComparison.Ordinal);

    private void WithDraft(string path, Action<string> use)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            use(draft);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            string reason =
                cause is DirectoryNotFoundException ? "its folder does not exist" : "the folder is read-only or the disk is full";
            throw new InputException(
                $"{InputException.Printable(path)} cannot be written: {reason}. Choose another place for {_option}.",
                cause
            );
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
