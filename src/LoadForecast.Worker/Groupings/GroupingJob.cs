using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using NodaTime;

namespace LoadForecast.Worker.Groupings;

/// <summary>Finds a draft's groups. It reads one meter at a time, and nothing from after the draft's last day.</summary>
internal sealed class GroupingJob(Database database)
{
    public async Task<JobResult> RunAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        SavedGrouping draft = await db.GetGroupingAsync(run.Job.SubjectId, run.Cancellation);
        DataVersion version = await db.VersionAsync(draft.PortfolioId, draft.DataVersion, run.Cancellation);
        LocalCalendar calendar = await db.ReadCalendarAsync(version, run.Cancellation);
        int cutoff = calendar.EndOf(LocalDate.FromDateOnly(draft.LastDay));
        double readingShare = draft.Kind == GroupingKind.KMeans ? 0.5 : 1;
        List<MeterTraits?> read = [];
        await foreach (StoredMeter meter in db.ReadMetersAsync(version.PortfolioId, version.Number, run.Cancellation))
        {
            read.Add(GroupingStudy.TraitsOf(MeterHistory.WithoutWeather(meter.Cleaned, calendar, cutoff), draft.Rule));
            await run.AdvanceAsync(readingShare * read.Count / version.Meters);
        }

        MeterTraits[] meters = [.. read.OfType<MeterTraits>()];
        if (meters.Length == 0)
        {
            throw new InputException($"No meter has a week of varying readings by {draft.LastDay:O}. Choose a later last day.");
        }

        GroupingStudy study = await run.ComputeAsync(work =>
            GroupingStudy.Of(meters, draft.Rule, calendar.Grid, work.Part(readingShare, 1))
        );
        var content = new GroupingContent { GroupingId = draft.Id, Data = study.Save() };
        return async results =>
        {
            SavedGrouping done = await results.GetGroupingAsync(draft.Id, CancellationToken.None);
            done.Groups = study.Grouping.Groups.Count;
            done.Meters = meters.Length;
            done.LeftOut = read.Count - meters.Length;
            results.GroupingContents.Add(content);
        };
    }
}
