using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Jobs;

public sealed class JobStore(Database database)
{
    /// <summary>With the upload that it reads, if it reads one.</summary>
    public async Task<(Job Job, Upload? Upload)> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Job job = await db.GetAsync<Job>(id, cancellation);
        return (
            job,
            await db.Uploads.SingleOrDefaultAsync(upload => upload.Id == job.SubjectId && upload.JobId == id, cancellation)
        );
    }
}
