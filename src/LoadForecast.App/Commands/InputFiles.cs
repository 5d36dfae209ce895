using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;

namespace LoadForecast.App.Commands;

/// <summary>Reads the files named on the command line, and tells standard error what was assumed about each.</summary>
internal static class InputFiles
{
    /// <summary>Reads meter files in order, so that a later one extends and revises the earlier ones.</summary>
    public static IReadOnlyList<MeterReadings> Readings(string[] paths, ReadingOptions options, CancellationToken cancellation)
    {
        var files = new MeterFiles();
        FileReport[] reports = [.. paths.Select(path => new FileReport(path, options))];
        foreach ((string path, FileReport report) in paths.Zip(reports))
        {
            Open(path, report, content => Add(files, content, report, cancellation));
        }

        IReadOnlyList<MeterReadings> meters = WithIntervals(files.Meters());
        StrayReadings.Refuse(string.Join(", ", paths), meters);
        Tell(reports);
        return meters;
    }

    /// <summary>A meter with a single register read has no energy yet.</summary>
    public static IReadOnlyList<MeterReadings> WithIntervals(IReadOnlyList<MeterReadings> meters) =>
        meters is [] || meters.Any(meter => meter.HasIntervals)
            ? [.. meters.Where(meter => meter.HasIntervals)]
            : throw new InputException(
                "The files have no two register reads in a row, so they show no energy. Add the files before or after them."
            );

    /// <summary>Each meter that has the channel, with its readings in it.</summary>
    public static IEnumerable<(MeterReadings Sent, Meter Meter)> InChannel(IReadOnlyList<MeterReadings> meters, Channel channel)
    {
        bool Has(MeterReadings meter) =>
            meter.Registers.Any(register => !register.Kwh.IsEmpty && (channel == Channel.Net || register.Channel == channel));
        (string wanted, string other) = channel == Channel.Export ? ("export", "import") : ("import", "export");
        if (!meters.Any(Has))
        {
            throw new InputException(
                $"There is no {wanted} in the files, only {other}. Add --channel {other} to use that, or supply files with {wanted}."
            );
        }

        if (channel == Channel.Import && meters.Where(meter => !Has(meter)).ToArray() is [var example, ..] lacking)
        {
            Console.Error.WriteLine(
                $"warning: Only export is there for {Wording.Count(lacking.Length, "meter")}, such as {InputException.Quote(example.Id)}."
            );
        }

        return meters.Where(Has).Select(meter => (meter, new Meter(meter.Id, meter.Whole(channel).Kwh)));
    }

    public static T Read<T>(string path, ReadingOptions options, Func<Stream, FileReport, T> read)
    {
        var report = new FileReport(path, options);
        T result = default!;
        Open(path, report, content => result = read(content, report));
        Tell([report]);
        return result;
    }

    public static string InWords(Note note) =>
        note.Setting is { } setting ? $"{note} [{ReadingArguments.Usage(setting)}]" : $"{note}";

    /// <summary>Opens a file so that it can be read more than once, and says which options answer what a reader asks.</summary>
    public static void Open(string path, FileReport report, Action<Stream> read)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path)
                    ? $"{report.Name} is a folder. Name the files in it."
                    : $"There is no file {report.Name}. Check the path."
            );
        }

        try
        {
            using FileStream file = File.OpenRead(path);
            using FileStream? copy = file.CanSeek ? null : TemporaryFile.Create();
            if (copy is not null)
            {
                file.CopyTo(copy);
            }

            read(copy ?? file);
        }
        catch (InputException open) when (report.Questions is [_, ..] questions)
        {
            IEnumerable<string> usages = questions.Select(note => ReadingArguments.Usage(note.Setting!.Value));
            throw new InputException($"{open.Message} Say which with {string.Join(" and ", usages)}.", open);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{report.Name} cannot be read: {cause.Message} Check its permissions, and that no other program holds it.",
                cause
            );
        }
    }

    // A year of daily files would otherwise say each thing 365 times.
    public static void Tell(FileReport[] reports)
    {
        foreach (
            IGrouping<Note, string> note in reports
                .SelectMany(report => report.Notes, (report, note) => (report.Name, note))
                .GroupBy(pair => pair.note, pair => pair.Name)
        )
        {
            string kind = note.Key.Kind == NoteKind.Warning ? "warning" : "note";
            string others = note.Count() > 1 ? $" and {note.Count() - 1} more" : "";
            Console.Error.WriteLine($"{kind}: {note.First()}{others}: {InWords(note.Key)}");
        }
    }

    private static void Add(MeterFiles files, Stream content, FileReport report, CancellationToken cancellation)
    {
        try
        {
            files.Add(content, report, new Work(Cancellation: cancellation));
        }
        catch (InputException refusal) when (report.Questions is [{ Setting: Setting.Columns }])
        {
            content.Position = 0;
            FileContent holds = Recognition.Of(content, report.Name, report.Options).Content;
            if (holds == FileContent.Readings)
            {
                throw;
            }

            string kind = holds.ToString().ToLowerInvariant();
            (kind, string option) = holds == FileContent.ExternalForecast ? ("forecasts", "compare") : (kind, kind);
            throw new InputException(
                $"{refusal.Message} It looks like a file of {kind}, which goes after --{option} and beside a meter file. Or does a column hold readings?",
                refusal
            );
        }
    }
}
