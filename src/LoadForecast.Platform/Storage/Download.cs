namespace LoadForecast.Platform.Storage;

/// <summary>A file that has been allowed, and is made as it is written.</summary>
public sealed record Download(string FileName, string ContentType, Func<Stream, CancellationToken, Task> WriteAsync)
{
    public const string Csv = "text/csv; charset=utf-8",
        Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
}
