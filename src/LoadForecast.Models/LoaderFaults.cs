namespace LoadForecast.Models;

internal static class LoaderFaults
{
    /// <summary>
    /// Why a native library did not load, in the system's words. .NET adds a line of general advice before them, and one for each
    /// place where the library is not.
    /// </summary>
    public static string Reason(this DllNotFoundException fault, string library)
    {
        string[] lines = fault.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        bool IsAbsence(string line) =>
            line.Split(": ") is [var file, "cannot open shared object file", ..]
            && Path.GetFileName(file).Contains(library, StringComparison.Ordinal);
        return lines is [var only] ? only : lines.Skip(1).FirstOrDefault(line => !IsAbsence(line)) ?? $"{library} is missing";
    }
}
