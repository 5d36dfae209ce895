using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Jobs;

/// <summary>A piece of what a job and its parts hand each other. It goes soon after the job has ended.</summary>
public sealed class JobNote : TenantOwned
{
    public required Guid JobId { get; init; }

    [MaxLength(100)]
    public required string Name { get; init; }

    public required int Position { get; init; }

    /// <summary>At most <see cref="FileChunk.Size"/> bytes.</summary>
    public required byte[] Data { get; init; }
}

public static class JobNotes
{
    /// <summary>Adds a note to what the context will save, in place of any of that name.</summary>
    public static async Task PutNoteAsync(this PlatformDb db, Guid jobId, string name, byte[] content)
    {
        await db.JobNotes.Where(note => note.JobId == jobId && note.Name == name).ExecuteDeleteAsync();
        db.JobNotes.AddRange(
            content
                .Chunk(FileChunk.Size)
                .Select(
                    (data, position) =>
                        new JobNote
                        {
                            JobId = jobId,
                            Name = name,
                            Position = position,
                            Data = data,
                        }
                )
        );
    }

    /// <summary>Null if there is none.</summary>
    public static async Task<byte[]?> ReadNoteAsync(
        this PlatformDb db,
        Guid jobId,
        string name,
        CancellationToken cancellation
    ) =>
        await db
            .JobNotes.Where(note => note.JobId == jobId && note.Name == name)
            .OrderBy(note => note.Position)
            .Select(note => note.Data)
            .ToListAsync(cancellation) switch
        {
            [] => null,
            [var only] => only,
            var pieces => FileChunk.Concat(pieces),
        };
}
