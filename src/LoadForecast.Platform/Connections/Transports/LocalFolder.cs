namespace LoadForecast.Platform.Connections;

/// <summary>A portfolio's inbox or outbox on the portal's disk. It follows no link, as a tenant that can write there could make one.</summary>
internal sealed class LocalFolder(ConnectionLimits limits, Connection connection) : IFileSource, IReceiver
{
    public static string[] StepsTo(Connection connection) =>
        [
            $"{connection.Kind}".ToLowerInvariant(),
            $"{connection.PortfolioId}",
            .. connection.ReadSettings().Address?.Split('/') ?? [],
        ];

    /// <summary>A number that changes when a file or the connection does.</summary>
    public int Look()
    {
        try
        {
            return Files()
                .Take(Collector.MostFiles + 1)
                .Aggregate(connection.Stamp.GetHashCode(), (sum, file) => sum ^ file.GetHashCode());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ConnectionException)
        {
            // The run that follows records why.
            return 0;
        }
    }

    public IAsyncEnumerable<SourceFile> ListAsync(CancellationToken cancellation) => Files().ToAsyncEnumerable();

    public Task<Stream> OpenAsync(SourceFile file, CancellationToken cancellation)
    {
        string path = Path.Combine(Open().FullName, file.Name);
        return new FileInfo(path) is { LinkTarget: null, Length: > 0 }
            ? Task.FromResult<Stream>(OpenFiles.Read(path, string.Join('/', [.. StepsTo(connection)[1..], file.Name])))
            : throw new FileNotFoundException();
    }

    public bool IsBeingWritten(SourceFile file) => OpenFiles.IsBeingWritten(Path.Combine(Open().FullName, file.Name));

    public Task SendAsync(Parcel parcel, CancellationToken cancellation) =>
        WriteAsync(parcel.FileName, parcel.File!.WriteAsync, cancellation);

    public async Task CheckAsync(CancellationToken cancellation)
    {
        await WriteAsync(IReceiver.ProbeName, (_, _) => Task.CompletedTask, cancellation);
        File.Delete(Path.Combine(Open().FullName, IReceiver.ProbeName));
    }

    public void Dispose() { }

    private IEnumerable<SourceFile> Files() =>
        from file in Open().EnumerateFiles()
        where file.LinkTarget is null && file.Exists
        select new SourceFile(file.Name, file.Length, file.LastWriteTimeUtc);

    // The operator may link the inbox and the outbox to anywhere. What lies within a portfolio's folder is the tenant's.
    private DirectoryInfo Open()
    {
        string[] steps = StepsTo(connection);
        DirectoryInfo folder = Directory.CreateDirectory(Path.Combine(limits.Folder, steps[0], steps[1]));
        foreach (string step in steps[2..])
        {
            folder = new DirectoryInfo(Path.Combine(folder.FullName, step)) is { LinkTarget: null } inner
                ? inner
                : throw new ConnectionException(
                    $"The folder {step} is a link, which could lead out of the portfolio's own. Replace it by a real folder.",
                    isLasting: true
                );
            folder.Create();
        }

        return folder;
    }

    private async Task WriteAsync(string name, Func<Stream, CancellationToken, Task> write, CancellationToken cancellation)
    {
        string folder = Open().FullName;
        string draft = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            await using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                await write(file, cancellation);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, Path.Combine(folder, name), overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
