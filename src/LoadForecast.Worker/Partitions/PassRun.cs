using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Partitions;

/// <summary>A turn or a part of an <see cref="IPartitionedJob"/>, as its handler sees it.</summary>
/// <param name="job">The job itself, also for a part.</param>
/// <param name="threads">How many cores a computation that starts now may take.</param>
internal sealed class PassRun(JobRun attempt, Job job, PlatformDb db, JobLedger ledger, Func<int> threads)
{
    private const int BytesAtOnce = 8 << 20;

    private static readonly StoredFormat Format = new("note of a job", "LFJN", 1);

    // They are saved only if another attempt is to read them.
    private readonly Dictionary<string, byte[]> _notes = [];

    public JobRun Attempt => attempt;

    public Job Job => job;

    public PlatformDb Db => db;

    public CancellationToken Cancellation => attempt.Cancellation;

    public required int Pass { get; set; }

    public static byte[] Pack<T>(T note) => Format.WritePacked(note);

    public static T Unpack<T>(byte[] note) => Format.ReadPacked<T>(note);

    /// <summary>A job has one note of each type, or one for each of some numbers.</summary>
    public void Put<T>(T note, int? number = null) => PutBytes(NameOf<T>(number), Pack(note));

    public async Task<T> GetAsync<T>(int? number = null) => Unpack<T>(await GetBytesAsync(NameOf<T>(number)));

    public async Task<List<T>> GetAllAsync<T>(IEnumerable<int> numbers) =>
        await numbers
            .ToAsyncEnumerable()
            .Select(async (int number, CancellationToken _) => await GetAsync<T>(number))
            .ToListAsync(Cancellation);

    public void PutBytes(string name, byte[] note) => _notes[name] = note;

    public async Task<byte[]> GetBytesAsync(string name) =>
        _notes.GetValueOrDefault(name)
        ?? await db.ReadNoteAsync(job.Id, name, Cancellation)
        ?? throw new InvalidOperationException($"Job {job.Id} has no note {name}.");

    /// <summary>Writes rows that nothing sees until the job's result reveals them. An attempt that has been superseded stops here.</summary>
    public async Task StageAsync(Func<PlatformDb, Task> write)
    {
        if (!await ledger.StageAsync(attempt.Job, write))
        {
            throw new SupersededException();
        }
    }

    public async Task SaveNotesAsync()
    {
        // Small notes go together, and a large one alone, which keeps each transaction short.
        long bytes = 0;
        foreach (var some in _notes.GroupBy(note => (bytes += note.Value.Length) / BytesAtOnce).ToArray())
        {
            await StageAsync(async staged =>
            {
                foreach ((string name, byte[] note) in some)
                {
                    await staged.PutNoteAsync(job.Id, name, note);
                }
            });
        }

        _notes.Clear();
    }

    /// <summary>Runs what takes long on a thread of its own, which keeps the pool free for pages and heartbeats.</summary>
    public Task<T> ComputeAsync<T>(Func<Work, T> compute) => attempt.ComputeAsync(compute, threads());

    /// <summary>The same for work that reads the database as it goes.</summary>
    public Task<T> ReadAsync<T>(Func<Task<T>> read) => attempt.ComputeAsync(_ => read().GetAwaiter().GetResult());

    private static string NameOf<T>(int? number) => $"{typeof(T).Name} {number}";
}

/// <summary>The attempt no longer holds its job.</summary>
internal sealed class SupersededException() : OperationCanceledException("The job was cancelled, or given to another worker.");
