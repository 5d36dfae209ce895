using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace LoadForecast.Platform.Storage;

/// <summary>A tenant's rows in one table. What must cover all of a tenant's data goes through these, and so cannot miss a new table.</summary>
internal abstract class TenantTable
{
    public abstract string Name { get; }

    /// <summary>Each table comes before those that it refers to.</summary>
    public static IEnumerable<TenantTable> AllOf(PlatformDb db) =>
        db
            .Model.GetEntityTypes()
            .Where(entity => entity.ClrType.IsAssignableTo(typeof(TenantOwned)))
            .OrderByDescending(Depth)
            .Select(entity => (TenantTable)Activator.CreateInstance(typeof(Of<>).MakeGenericType(entity.ClrType), db, entity)!);

    /// <summary>Of its binary columns, which hold the files, readings, models and forecasts. Indexes are not counted.</summary>
    public abstract Task<long> BytesAsync(CancellationToken cancellation);

    /// <summary>Each with the values of its columns.</summary>
    public abstract IAsyncEnumerable<Dictionary<string, object?>> RowsAsync();

    public abstract Task DeleteAsync(CancellationToken cancellation);

    private static int Depth(IEntityType entity) =>
        1 + entity.GetForeignKeys().Select(key => Depth(key.PrincipalEntityType)).DefaultIfEmpty().Max();

    private sealed class Of<T>(PlatformDb db, IEntityType entity) : TenantTable
        where T : TenantOwned
    {
        // Few enough to keep SQLite's one write lock free for other tenants, even if each is a megabyte.
        private const int RowsAtOnce = 200;

        public override string Name => entity.GetTableName()!;

        public override async Task<long> BytesAsync(CancellationToken cancellation)
        {
            long bytes = 0;
            foreach (
                string column in entity.GetProperties().Where(each => each.ClrType == typeof(byte[])).Select(each => each.Name)
            )
            {
                bytes += await db.WithStaged<T>().SumAsync(row => (long?)EF.Property<byte[]>(row, column).Length, cancellation)
                    ?? 0;
            }

            return bytes;
        }

        public override IAsyncEnumerable<Dictionary<string, object?>> RowsAsync()
        {
            IPropertyBase[] columns = [.. entity.GetProperties(), .. entity.GetComplexProperties()];
            return db.Set<T>()
                .AsNoTracking()
                .AsAsyncEnumerable()
                .Select(row => columns.ToDictionary(column => column.Name, column => column.PropertyInfo!.GetValue(row)));
        }

        public override async Task DeleteAsync(CancellationToken cancellation)
        {
            foreach (Guid[] ids in (await db.WithStaged<T>().Select(row => row.Id).ToListAsync(cancellation)).Chunk(RowsAtOnce))
            {
                await db.WithStaged<T>().Where(row => ids.Contains(row.Id)).ExecuteDeleteAsync(cancellation);
                await Task.Yield();
            }
        }
    }
}
