using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace LoadForecast.Platform.Storage;

public static class Collations
{
    /// <summary>A database server names its binary collation here, so that it compares and sorts text as SQLite does.</summary>
    public static void CollateText(this ModelBuilder builder, string collation)
    {
        foreach (IMutableProperty property in builder.Model.GetEntityTypes().SelectMany(entity => entity.GetProperties()))
        {
            if (property.ClrType == typeof(string))
            {
                property.SetCollation(collation);
            }
        }
    }
}
