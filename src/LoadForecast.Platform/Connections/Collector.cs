using System.IO.Enumeration;
using System.Security.Cryptography;
using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Connections;

/// <summary>Takes a feed's new and changed files, the oldest first, and queues their imports. It leaves the source as it is.</summary>
public sealed class Collector(
    Transports transports,
    UploadInbox uploads,
    UploadReview review,
    LayoutStore layouts,
    ConnectionFaults faults,
    IOptions<ConnectionLimits> limits,
    IOptions<UploadSettings> sizes,
    TimeProvider clock
)
{
    public const int MostFiles = 20_000;

    // Files revise one another in their order, so one that cannot be read holds back the later ones at first.
    private const int TriesInOrder = 3;
    private const int NamesShown = 5;

    private static readonly TimeSpan LongestTurn = TimeSpan.FromMinutes(2);

    // Files that are still being written, and those that senders put beside their data.
    private static readonly string[] Ignored =
    [
        .. ".* ~* *~ *.tmp *.temp *.part *.partial *.filepart *.crdownload".Split(' '),
        .. "*.done *.ok *.lock *.log *.md5 *.sha1 *.sha256 *.sig README* Thumbs.db desktop.ini".Split(' '),
    ];

    private enum Taking
    {
        Collected,
        Duplicate,
        Changed,
    }

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    internal async Task<string> TestAsync(PlatformDb db, Connection feed, CancellationToken cancellation)
    {
        using IFileSource source = await transports.SourceAsync(db, feed, cancellation);
        return await ListAsync(source, feed.ReadSettings(), cancellation) is [.., var newest] files
            ? $"It works. The pattern matches {Wording.Count(files.Count, "file")}, and the newest is {IncomingFiles.NameOf(newest.Name)}."
            : "It works, but no file there matches the pattern yet.";
    }

    internal async Task<RunOutcome> RunAsync(PlatformDb db, Connection feed, CancellationToken cancellation)
    {
        ConnectionSettings settings = feed.ReadSettings();
        long began = clock.GetTimestamp();
        var quiet = TimeSpan.FromSeconds(settings.QuietSeconds ?? 0);
        using IFileSource source = await transports.SourceAsync(db, feed, cancellation);
        List<(SourceFile File, Taking How)> taken = [];
        DateTime? resumeAt = null;
        ConnectionException? failure = null;
        foreach (
            (SourceFile file, DateTime since) in await NoteAsync(
                db,
                feed,
                await ListAsync(source, settings, cancellation),
                cancellation
            )
        )
        {
            if (Now < since + quiet || clock.GetElapsedTime(began) > LongestTurn)
            {
                resumeAt = since + quiet;
                break;
            }

            try
            {
                taken.Add(
                    (file, source.IsBeingWritten(file) ? Taking.Changed : await TakeAsync(db, feed, source, file, cancellation))
                );
                resumeAt = taken[^1].How == Taking.Changed ? Now + quiet : resumeAt;
            }
            catch (Exception fault) when (ConnectionFaults.IsOfConnection(fault, cancellation))
            {
                db.ChangeTracker.Clear();
                failure ??= new ConnectionException(
                    $"{IncomingFiles.NameOf(file.Name)} could not be collected. {faults.Explain(fault, feed).Message}"
                );
                if (feed.Failures < TriesInOrder && fault is not InputException)
                {
                    break;
                }
            }
        }

        string?[] said =
        [
            Sentence("Collected", taken, Taking.Collected),
            Sentence("Passed over, as a copy of an earlier file:", taken, Taking.Duplicate),
            failure?.Message,
        ];
        return new RunOutcome(said.Any(part => part is not null) ? string.Join(' ', said.OfType<string>()) : null)
        {
            IsFailure = failure is not null,
            ResumeAt = resumeAt,
        };
    }

    private static string? Sentence(string start, List<(SourceFile File, Taking How)> taken, Taking how)
    {
        string[] names = [.. taken.Where(each => each.How == how).Select(each => IncomingFiles.NameOf(each.File.Name))];
        if (names is [])
        {
            return null;
        }

        string more = names.Length > NamesShown ? $" and {names.Length - NamesShown:N0} more" : "";
        return $"{start} {string.Join(", ", names.Take(NamesShown))}{more}.";
    }

    private static bool Matches(string name, IEnumerable<string> patterns) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name));

    // Under a known name, even earlier content is a revision: it takes a correction back.
    private static async Task<bool> IsCopyAsync(PlatformDb db, Upload file, CancellationToken cancellation)
    {
        IQueryable<Upload> standing = db.Uploads.Where(other =>
            other.PortfolioId == file.PortfolioId && other.Hash != null && other.UndoneAt == null
        );
        return
            await standing
                .Where(other => other.ConnectionId == file.ConnectionId && other.FileName == file.FileName)
                .OrderByDescending(other => other.CreatedAt)
                .Select(other => other.Hash)
                .FirstOrDefaultAsync(cancellation)
                is { } latest
            ? latest == file.Hash
            : await standing.AnyAsync(other => other.Hash == file.Hash, cancellation);
    }

    private static async Task<bool> StartsWithAsync(PlatformDb db, Upload whole, Upload start, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        await using StoredFileStream content = await StoredFileStream.OpenAsync(db, whole.Id, cancellation);
        var buffer = new byte[FileChunk.Size];
        for (long left = start.Bytes; left > 0; left -= buffer.Length)
        {
            hash.AppendData(
                buffer,
                0,
                await content.ReadAsync(buffer.AsMemory(0, (int)Math.Min(left, buffer.Length)), cancellation)
            );
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash()) == start.Hash;
    }

    private async Task<List<SourceFile>> ListAsync(
        IFileSource source,
        ConnectionSettings settings,
        CancellationToken cancellation
    )
    {
        List<SourceFile> all = [];
        await limits.Value.WithinAsync(
            0,
            async token => all = await source.ListAsync(token).Take(MostFiles + 1).ToListAsync(token),
            cancellation
        );
        string[] wanted = settings.Pattern!.Split(", ");
        return all.Count > MostFiles
            ? throw new ConnectionException(
                $"The folder has over {MostFiles:N0} files. Move the old ones elsewhere.",
                isLasting: true
            )
            :
            [
                .. all.Where(file =>
                        file is { Bytes: > 0, Name.Length: <= CollectedFile.LongestName } && !file.Name.Any(char.IsControl)
                    )
                    .Where(file => Matches(file.Name, wanted) && !Matches(file.Name, Ignored))
                    .DistinctBy(file => file.Name)
                    .OrderBy(file => file.ModifiedAt)
                    .ThenBy(file => file.Name, StringComparer.Ordinal),
            ];
    }

    /// <summary>Brings the rows up to date, and gives the files that wait, each with the time since which it has not changed.</summary>
    private async Task<List<(SourceFile File, DateTime Since)>> NoteAsync(
        PlatformDb db,
        Connection feed,
        List<SourceFile> files,
        CancellationToken cancellation
    )
    {
        await using var transaction = await db.LockTenantAsync(cancellation);
        Dictionary<string, CollectedFile> known = await db
            .CollectedFiles.Where(row => row.ConnectionId == feed.Id)
            .ToDictionaryAsync(row => row.Name, cancellation);
        List<(SourceFile, DateTime)> waiting = [];
        foreach (SourceFile file in files)
        {
            CollectedFile row = known.Remove(file.Name, out CollectedFile? seen)
                ? seen
                : db.Add(new CollectedFile { ConnectionId = feed.Id, Name = file.Name }).Entity;
            if (row.Mark != file.Mark)
            {
                (row.Mark, row.WaitingSince) = (file.Mark, Now);
            }

            if (row.WaitingSince is { } since)
            {
                waiting.Add((file, since));
            }
        }

        db.RemoveRange(known.Values);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        db.ChangeTracker.Clear();
        return waiting;
    }

    private async Task<Taking> TakeAsync(
        PlatformDb db,
        Connection feed,
        IFileSource source,
        SourceFile file,
        CancellationToken cancellation
    )
    {
        sizes.Value.RequireRoomFor(IncomingFiles.NameOf(file.Name), file.Bytes);
        ConnectionSettings settings = feed.ReadSettings();
        var caller = Caller.Automatic(feed.TenantId);
        SavedLayout? layout = settings.Layout is { } name ? await layouts.NamedAsync(caller, name, cancellation) : null;
        Taking taking = Taking.Changed;
        Guid? earlierId = null;
        Upload? upload = null;
        using var sha = SHA256.Create();

        // This is in the transaction that queues the import, so a file is taken exactly once, whoever else is at it.
        async Task<bool> IsNewAsync(Upload stored)
        {
            CollectedFile? row = await db.CollectedFiles.SingleOrDefaultAsync(
                each => each.ConnectionId == feed.Id && each.Name == file.Name,
                cancellation
            );
            if (row is not { WaitingSince: not null } || row.Mark != file.Mark || stored.Bytes != file.Bytes)
            {
                return false;
            }

            string hash = stored.Hash = Convert.ToHexStringLower(sha.Hash!);
            bool isCopy = row.Hash is null ? await IsCopyAsync(db, stored, cancellation) : row.Hash == hash;
            taking = isCopy ? Taking.Duplicate : Taking.Collected;
            earlierId = row.UploadId;
            row.WaitingSince = null;
            row.Hash = hash;
            row.UploadId = isCopy ? row.UploadId : stored.Id;
            return !isCopy;
        }

        IncomingUpload sent = feed.Incoming(file.Name) with
        {
            Kind = settings.Holds ?? layout?.Kind,
            Options = layout?.Read().Options,
            Rival = settings.Rival,
            IsWantedAsync = IsNewAsync,
        };
        await limits.Value.WithinAsync(
            file.Bytes,
            async token =>
            {
                await using var content = new CryptoStream(await source.OpenAsync(file, token), sha, CryptoStreamMode.Read);
                upload = await uploads.TakeAsync(db, sent, content, token);
            },
            cancellation
        );

        // A file whose writer had only paused may have been taken in part. If that part could not be read, it needs no answer.
        if (
            upload is not null
            && await db.Views(db.Uploads.AsNoTracking().Where(each => each.Id == earlierId)).SingleOrDefaultAsync(cancellation)
                is { CanChange: true, State: not UploadState.Undone } earlier
            && earlier.Upload.Bytes < upload.Bytes
            && await StartsWithAsync(db, upload, earlier.Upload, cancellation)
        )
        {
            await review.DiscardAsync(caller, earlier.Upload.Id, cancellation);
        }

        return taking;
    }
}
