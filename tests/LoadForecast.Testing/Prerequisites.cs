using Xunit;

namespace LoadForecast.Testing;

/// <summary>Things that a machine may lack. A test that needs one skips with the reason, except that CI may not lack what it installs.</summary>
public static class Prerequisites
{
    /// <summary>A file among the public data and benchmark scripts, which are no part of this repository.</summary>
    public static string Shared(string path)
    {
        string? root = Environment.GetEnvironmentVariable("LOADFORECAST_SHARED");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "LOADFORECAST_SHARED does not name the folder with the public data.");
        return Path.Combine(root!, path);
    }

    public static string Chromium()
    {
        IEnumerable<string> onPath = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder =>
                "chromium chromium-browser google-chrome chrome.exe".Split(' ').Select(name => Path.Combine(folder, name))
            );
        string? found = onPath.Prepend(Environment.GetEnvironmentVariable("LOADFORECAST_CHROMIUM")).FirstOrDefault(File.Exists);
        Require(found is not null, "Chromium is not on the PATH, and LOADFORECAST_CHROMIUM does not name it.");
        return found!;
    }

    public static async Task<string> PythonWithPandasAsync()
    {
        const string Python = "/usr/bin/python3";
        Require(
            File.Exists(Python) && (await Processes.RunAsync(Python, "-c", "import pandas")).ExitCode == 0,
            $"{Python} with pandas is not installed."
        );
        return Python;
    }

    public static async Task ProgramsAsync(params string[] names) =>
        Require(
            File.Exists("/bin/sh")
                && (
                    await Processes.RunAsync("/bin/sh", "-c", string.Join(" && ", names.Select(name => $"command -v {name}")))
                ).ExitCode == 0,
            $"One of {string.Join(", ", names)} is not on the PATH."
        );

    /// <summary>The path of a program that lies in a folder, or else on the PATH.</summary>
    public static string Program(string name, string folder)
    {
        string? found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Prepend(folder)
            .Select(each => Path.Combine(each, name))
            .FirstOrDefault(File.Exists);
        Require(found is not null, $"{name} is neither in {folder} nor on the PATH.");
        return found!;
    }

    public static void ClusterPackages() =>
        Require(
            Directory.Exists("/usr/lib/postgresql") && Directory.Exists("/usr/lib/rabbitmq"),
            "Debian's postgresql and rabbitmq-server are not installed."
        );

    private static void Require(bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("LOADFORECAST_NO_SKIPS") == "1", reason);
        Assert.SkipUnless(present, reason);
    }
}
