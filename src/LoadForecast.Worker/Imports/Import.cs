using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>One reading of an upload, for the version that would follow the portfolio's latest.</summary>
internal sealed record Import(
    PlatformDb Db,
    JobRun Run,
    Stream File,
    FileReport Report,
    DataVersion Next,
    DateTimeZone Zone,
    Upload Upload,
    string? Layout
)
{
    /// <summary>What stands in for the file, if a meter was erased from it.</summary>
    public RemainingContent? Remainder { get; init; }

    public bool IsPreview => Run.Job.Kind == JobKind.Preview;

    /// <summary>Whether nobody has said or seen what it holds. It may then be no data at all, such as a list of the files that were sent.</summary>
    public bool IsUnchecked => !IsPreview && Upload is { IsKindOpen: true, Options: null };

    public DateTime SentAt => Upload.CreatedAt;

    /// <summary>What the worker has found beyond what the file's report says.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The meters that have readings before this import.</summary>
    public Task<IReadOnlyList<string>> KnownMetersAsync() =>
        Db.MeterIdsAsync(Next.PortfolioId, Next.Number - 1, Run.Cancellation);

    /// <summary>A file from before an erasure cannot bring its meter back. A later one does, with a warning.</summary>
    public async Task<T[]> WithoutErasedAsync<T>(IEnumerable<T> meters, Func<T, string> idOf)
    {
        ILookup<bool, string> erased = (
            await Db.Erasures.Where(erasure => erasure.PortfolioId == Next.PortfolioId).ToListAsync(Run.Cancellation)
        ).ToLookup(erasure => erasure.At >= SentAt, erasure => erasure.MeterId);
        HashSet<string> barred = [.. erased[true]];
        T[] kept = [.. meters.Where(meter => !barred.Contains(idOf(meter)))];
        if (kept.Select(idOf).Intersect(erased[false]).Count() is > 0 and var back)
        {
            Warnings.Add(
                $"It has {Wording.Count(back, "meter")} that an admin had erased. If they are still to be gone, take them out of the source, and erase them again."
            );
        }

        return kept is [] && barred.Count > 0
            ? throw new InputException(
                "All the meters in this file have since been erased, so there is nothing to import. Delete the file."
            )
            : kept;
    }
}

/// <param name="Block">The content of weather, holidays or attributes. Readings are staged by the parts.</param>
internal sealed record ImportResult(string Outcome, Sample? Sample, bool ChangesAnything, byte[]? Block = null)
{
    public ReadingsEffect? Effect { get; init; }

    /// <summary>Prices and external forecasts are kept beside the data versions.</summary>
    public MarketBlock? Market { get; init; }
}
