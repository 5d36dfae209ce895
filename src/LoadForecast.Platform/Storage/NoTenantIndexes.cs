using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;

namespace LoadForecast.Platform.Storage;

/// <summary>
/// Indexes every foreign key but the tenant. Each query has the tenant in it, and SQLite, which has no statistics,
/// would take that index for a narrow one and read all of a tenant's rows.
/// </summary>
internal sealed class NoTenantIndexes(ProviderConventionSetBuilderDependencies dependencies)
    : ForeignKeyIndexConvention(dependencies)
{
    protected override IConventionIndex? CreateIndex(
        IReadOnlyList<IConventionProperty> properties,
        bool unique,
        IConventionEntityTypeBuilder entityTypeBuilder
    ) => properties is [{ Name: nameof(TenantOwned.TenantId) }] ? null : base.CreateIndex(properties, unique, entityTypeBuilder);
}
