using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.App.Hosting;

internal static class SecretKeyFile
{
    /// <summary>It is made if there is none.</summary>
    public static string Read(HomeFolder home)
    {
        string file = home.PathOf("secret.key");
        try
        {
            if (!File.Exists(file))
            {
                Create(file);
            }

            return File.ReadAllText(file).Trim() is { Length: >= SecretKey.LeastLength } text
                ? text
                : throw new InputException($"{file} is too short to be a key. Restore it from its backup.");
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{file} cannot be read or made ({cause.Message}) Check its owner, or set Site:SecretKey.",
                cause
            );
        }
    }

    // It appears whole, and a second portal that starts at the same moment cannot replace it.
    private static void Create(string file)
    {
        string partial = $"{file}.{Guid.NewGuid():N}";
        try
        {
            using (var writer = new StreamWriter(partial, SecretFile.OwnerOnly()))
            {
                writer.WriteLine(Secret.New());
            }

            File.Move(partial, file);
        }
        catch (IOException) when (File.Exists(file))
        {
            File.Delete(partial);
        }
    }
}
