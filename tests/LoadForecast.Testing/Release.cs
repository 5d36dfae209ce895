namespace LoadForecast.Testing;

/// <summary>What a release stored and offered, as kept in <c>tests/releases</c>.</summary>
public sealed record Release(string Version)
{
    private static readonly string Root = Path.Combine(Processes.Repository, "tests/releases");

    public static IEnumerable<string> Versions => Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder));

    /// <summary>The one that this source builds.</summary>
    public static Release Current { get; } = new(typeof(Release).Assembly.GetName().Version!.ToString(3));

    public string PathOf(string file) => Path.Combine(Root, Version, file);

    /// <summary>Fails if the file exists, since a release's record must never change.</summary>
    public FileStream Create(string file)
    {
        Directory.CreateDirectory(Path.Combine(Root, Version));
        return new FileStream(PathOf(file), FileMode.CreateNew);
    }

    public void Write(string file, string text)
    {
        using var writer = new StreamWriter(Create(file));
        writer.Write($"{text}\n");
    }
}
