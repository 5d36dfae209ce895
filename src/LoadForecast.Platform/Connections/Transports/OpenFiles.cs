namespace LoadForecast.Platform.Connections;

/// <summary>What Linux's <c>/proc</c> tells of open files. Windows needs none of it, as it refuses to share a file that is being written.</summary>
internal static class OpenFiles
{
    /// <summary>Whether a process has it open to write. Only the processes that this user may look into are seen.</summary>
    public static bool IsBeingWritten(string path)
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        using FileStream own = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        string? real = RealPathOf(own);
        return real is not null
            && Directory
                .EnumerateDirectories("/proc")
                .Where(process => char.IsAsciiDigit(process[^1]))
                .Any(process => Writes(process, real));
    }

    /// <summary>Refuses a file that was swapped for a link after it had been looked at.</summary>
    /// <param name="within">The end of the path that must be its own.</param>
    public static FileStream Read(string path, string within)
    {
        FileStream file = File.OpenRead(path);
        if (RealPathOf(file)?.EndsWith($"/{within}", StringComparison.Ordinal) != false)
        {
            return file;
        }

        file.Dispose();
        throw new FileNotFoundException();
    }

    private static string? RealPathOf(FileStream file) =>
        OperatingSystem.IsLinux() ? new FileInfo($"/proc/self/fd/{file.SafeFileHandle.DangerousGetHandle()}").LinkTarget : null;

    private static bool Writes(string process, string path)
    {
        try
        {
            // The flags are in octal, and their last digit is 0 for a reader.
            return Directory
                .EnumerateFileSystemEntries($"{process}/fd")
                .Where(handle => new FileInfo(handle).LinkTarget == path)
                .Any(handle =>
                    File.ReadLines($"{process}/fdinfo/{Path.GetFileName(handle)}")
                        .Any(line => line.StartsWith("flags:", StringComparison.Ordinal) && line[^1] != '0')
                );
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It has ended, or is another user's.
            return false;
        }
    }
}
