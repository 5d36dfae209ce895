using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography;
using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Quality;

public enum SettledKind
{
    Survey,
    Judgement,
    Figures,
}

/// <summary>
/// What a summary has worked out from one partition's older readings, so that a day's work need not read them again. It is only
/// a shortcut: one whose stamp no longer fits is ignored, and the readings are read instead.
/// </summary>
public sealed class SettledPart : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required int Partition { get; init; }

    public required SettledKind Kind { get; init; }

    /// <summary>It covers the readings before this <see cref="UtcMonth"/>.</summary>
    public required int Month { get; init; }

    /// <summary>A fingerprint of all that it rests on.</summary>
    [MaxLength(64)]
    public required string Stamp { get; init; }

    public required byte[] Data { get; init; }
}

/// <summary>Reads and writes one kind of <see cref="SettledPart"/> of a partition.</summary>
/// <param name="alsoRestsOn">Given the first step that is not settled, what this kind rests on beside the readings, the rulings and the supply.</param>
public sealed class Settlement<T>(MeterBook book, int partition, SettledKind kind, Func<int, object?> alsoRestsOn)
    where T : class
{
    private static readonly StoredFormat Format = new("settled part of a partition", "LFSP", 1);

    /// <summary>Null if there is none that still holds.</summary>
    public async Task<(UtcMonth Month, T Content)?> ReadAsync(PlatformDb db, CancellationToken cancellation)
    {
        if (
            await Rows(db).AsNoTracking().FirstOrDefaultAsync(cancellation) is not { } row
            || row.Stamp != await StampAsync(db, new UtcMonth(row.Month), cancellation)
        )
        {
            return null;
        }

        Stored stored = Format.ReadPacked<Stored>(row.Data);
        return stored.Supply == SupplyOf(stored.Meters, new UtcMonth(row.Month))
            ? (new UtcMonth(row.Month), stored.Content)
            : null;
    }

    /// <summary>Returns what puts it in place of the earlier one.</summary>
    /// <param name="meters">Those that have readings before the month. Others may come and go.</param>
    public async Task<Func<PlatformDb, Task>> PrepareAsync(
        PlatformDb db,
        UtcMonth month,
        IEnumerable<string> meters,
        T content,
        CancellationToken cancellation
    )
    {
        string[] ids = [.. meters];
        var row = new SettledPart
        {
            PortfolioId = book.Version.PortfolioId,
            Partition = partition,
            Kind = kind,
            Month = month.Number,
            Stamp = await StampAsync(db, month, cancellation),
            Data = Format.WritePacked(new Stored(ids, SupplyOf(ids, month), content)),
        };
        return async staged =>
        {
            await Rows(staged).ExecuteDeleteAsync(cancellation);
            staged.SettledParts.Add(row);
        };
    }

    private static string Fingerprint(object value) => Convert.ToHexString(SHA256.HashData(Format.WritePacked(value)));

    private IQueryable<SettledPart> Rows(PlatformDb db) =>
        db.SettledParts.Where(row =>
            row.PortfolioId == book.Version.PortfolioId && row.Partition == partition && row.Kind == kind
        );

    private async Task<string> StampAsync(PlatformDb db, UtcMonth month, CancellationToken cancellation)
    {
        int until = month.FirstStep(book.Grid);
        return Fingerprint(
            new object?[]
            {
                // Another build may judge otherwise, or lay its structs out in another way.
                typeof(Plausibility).Module.ModuleVersionId,
                typeof(T).Module.ModuleVersionId,
                book.Grid,
                book.Version.Channel,
                book.Readings.LastUndo,
                await book.Readings.LastChangeAsync(db, partition, month, cancellation),
                book.Rulings.Abnormal.Count > 0,
                Stretches.Of(book.Rulings.Abnormal.Within(new StepRange(int.MinValue, until))),
                book
                    .Rulings.Accepted.Where(accepted => accepted.Range.First < until)
                    .Select(accepted => $"{accepted.Range} {accepted.Fingerprints?.Aggregate(0L, (all, one) => all ^ one)}")
                    .Order(StringComparer.Ordinal),
                alsoRestsOn(until),
            }
        );
    }

    // Contracts change daily, but seldom for the days that are settled.
    private string SupplyOf(IEnumerable<string> ids, UtcMonth month)
    {
        LocalDate last = book.Grid.StartOf(month.FirstStep(book.Grid)).InUtc().Date;
        return Fingerprint(
            from meter in ids.Select(book.Describe)
            where meter.Supply.IsDated
            let periods = meter
                .Supply.Periods.Where(period => period.First <= last)
                .Select(period => $"{period.From:R} {(period.Last > last ? null : period.To):R}")
            select $"{meter.Id} {string.Join(' ', periods)}"
        );
    }

    private sealed record Stored(IReadOnlyList<string> Meters, string Supply, T Content);
}
