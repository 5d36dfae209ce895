using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Phasors;
using LoadForecast.Grid.Reports;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;

namespace LoadForecast.Worker.Phasors;

/// <summary>Finds a recording's events, and stores what its page draws.</summary>
internal sealed class RecordingJob(Database database)
{
    private const double ReadingShare = 0.1;

    public async Task<JobResult> RunAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        Recording recording = await db.GetAsync<Recording>(run.Job.SubjectId, run.Cancellation);
        await using StoredFileStream file = await StoredFileStream.OpenAsync(db, recording.Id, run.Cancellation);
        var report = new FileReport(recording.FileName, new ReadingOptions());
        Survey survey = await run.ComputeAsync(work =>
        {
            using var files = new PhasorFiles(recording.ChannelPattern);
            files.Add(file, report, work.Part(0, ReadingShare));
            JoinedRecording joined = files.Join();
            return Survey.Of(joined.Channels, joined.Timing, joined.Samples(), recording.Window, work.Part(ReadingShare, 1));
        });

        RecordingBlock Block(int channel, byte[] data) =>
            new()
            {
                RecordingId = recording.Id,
                Channel = channel,
                Data = data,
            };
        RecordingBlock[] blocks =
        [
            Block(RecordingBlock.Report, (survey.Report with { Notes = [.. report.Notes.Select(note => $"{note}")] }).Save()),
            .. survey.Traces.Select((trace, channel) => Block(channel, trace.Save())),
        ];
        return async results =>
        {
            Recording stored = await results.GetAsync<Recording>(recording.Id, CancellationToken.None);
            stored.Events = survey.Report.Events.Count;
            results.RecordingBlocks.AddRange(blocks);
        };
    }
}
