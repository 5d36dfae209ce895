using LoadForecast.Core;

namespace LoadForecast.App.Hosting;

/// <summary>The folder with the settings and the embedded database. A server with its queues in memory holds it alone.</summary>
internal sealed class HomeFolder : IDisposable
{
    private readonly FileStream? _lock;

    /// <param name="isShared">For a command that may run beside others.</param>
    public HomeFolder(string path, bool isShared = false)
    {
        try
        {
            // It holds readings and keys, so only its owner may look inside.
            Root = (
                OperatingSystem.IsWindows()
                    ? Directory.CreateDirectory(path)
                    : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute)
            ).FullName;
            _lock = isShared ? null : new FileStream(PathOf("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"The home folder {InputException.Printable(path)} cannot be written, or another LoadForecast is using it. Stop that one, or choose another folder with --home.",
                cause
            );
        }
    }

    public string Root { get; }

    public static string DefaultFor(string name) =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "LoadForecast",
            name
        );

    public string PathOf(string name) => Path.Combine(Root, name);

    public void Dispose() => _lock?.Dispose();
}
