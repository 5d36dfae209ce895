using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.GreenButton;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.MeterTables;
using LoadForecast.Formats.Mscons;
using LoadForecast.Formats.Nem;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Readings;

/// <summary>Reads meter files of any format. Each extends and revises those before it.</summary>
/// <param name="settled">The intervals of the readings that these will join, if there are any.</param>
/// <param name="followsReads">Whether the last file like these held register reads.</param>
public sealed class MeterFiles(TimeGrid? settled = null, bool followsReads = false)
{
    /// <summary>The id of a meter that its file does not name.</summary>
    public const string DefaultId = "meter";

    private readonly Dictionary<string, MeterReadings> _meters = [];
    private readonly UnnamedMeters _unnamed = new();

    // The table of the present file in which each meter was last seen.
    private readonly Dictionary<string, string> _tableOf = [];
    private bool _followsReads = followsReads;

    /// <summary>Whether <see cref="Meters"/> has called one <see cref="DefaultId"/> for want of a name.</summary>
    public bool HasUnnamedMeter => _unnamed.HasDefaultId;

    public static IReadOnlyList<MeterReadings> Read(Stream content, FileReport report)
    {
        var files = new MeterFiles();
        files.Add(content, report);
        return files.Meters();
    }

    /// <param name="content">Must be able to seek.</param>
    public void Add(Stream content, FileReport report, Work? work = null)
    {
        bool anyRead = false;
        List<string> passedOver = [];
        work ??= new Work();
        _tableOf.Clear();
        new Unpacker(content, report, work).ForEach(file =>
        {
            if (!file.HasSheets)
            {
                anyRead |= Take(
                    file.Format == FileFormat.Xml ? GreenButtonReader.Read(file, report) : MsconsReader.Read(file, report),
                    file.Stem,
                    report,
                    work
                );
                return;
            }

            IReadOnlyList<Sheet> sheets = Sheet.Of(file);
            foreach (Sheet sheet in sheets)
            {
                if (NemReader.Recognises(sheet))
                {
                    anyRead |= Take(new NemReader(sheet, report).Read(), sheet.Title, report, work);
                    continue;
                }

                foreach (Table table in SideBySide.Tables(sheet, report.Options.HeaderRow))
                {
                    anyRead |=
                        ReadTable(table, sheets.Count, report, passedOver) is { } streams
                        && Take(streams, table.Sheet.Title, report, work);
                }
            }
        });
        if (!anyRead)
        {
            throw NothingRead(report, passedOver);
        }

        passedOver.ForEach(lack => report.Warn($"A table was passed over. {lack}", Setting.Columns));
    }

    /// <summary>Every meter in the order of the ids, each on its own interval.</summary>
    public IReadOnlyList<MeterReadings> Meters()
    {
        foreach (MeterReadings meter in _unnamed.TakeNamed())
        {
            Merge(meter);
        }

        return [.. _meters.Values.OrderBy(meter => meter.Id, StringComparer.Ordinal)];
    }

    private static StreamSet? ReadTable(Table table, int sheets, FileReport report, List<string> passedOver)
    {
        // A workbook's cover sheet must not raise questions.
        string lack = "It has too few rows to be one of readings.";
        bool isCover = sheets > 1 && table.IsCover;
        if (!isCover && table.Sample.Length > 0 && MeterLayout.Find(table, report, out lack) is { } layout)
        {
            return new MeterTableReader(layout, report).Read();
        }

        if (isCover || table.Sample.Length > 0)
        {
            passedOver.Add(table.Name == report.Name ? lack : $"In {table.Name}: {lack}");
        }

        return null;
    }

    private static InputException NothingRead(FileReport report, List<string> passedOver)
    {
        if (
            report.Streams.Where(stream => stream.LeftOut is not null).Select(stream => stream.LeftOut).Distinct().ToArray()
            is [_, ..] reasons
        )
        {
            string format = report.Format == NemReader.Nem13 ? "is NEM13, and " : "";
            string contents = string.Join(", and ", reasons.Take(3));
            return new InputException(
                $"{report.Name} {format}has only {contents}. Ask for interval data of electricity, of 5 to 60 minutes."
            );
        }

        return passedOver is [var lack, ..]
            ? report.Unanswered(lack, Setting.Columns)
            : new InputException(
                $"{report.Name} has no readings. Check the period that was exported, and that the export finished."
            );
    }

    private bool Take(StreamSet file, string title, FileReport report, Work work)
    {
        string? given = report.Options.MeterId?.Trim();
        if (
            given is not null
            && (
                file.Meters.Count > 1
                    ? $"it has {file.Meters.Count:N0} meters, so one id cannot be given to them. Leave the meter id out."
                    : MeterIds.Fault(given)
            )
                is { } fault
        )
        {
            throw new InputException($"{file.Name}: {fault}");
        }

        var layout = new StreamNormaliser(file, report, settled?.Minutes ?? MinutesSoFar(), _followsReads);
        bool any = false;
        _followsReads = file
            .Meters.Values.SelectMany(streams => streams)
            .Any(stream => stream.Kind.Values == ValueKind.Cumulative);
        foreach ((string key, List<DataStream> streams) in file.Meters)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            string id = given ?? (key == StreamSet.Unnamed ? DefaultId : key);
            MeterReadings? meter = new MeterAssembly(id, file.Zone, report).Of([
                .. streams.Select(stream => layout.Lay(id, stream)),
            ]);
            if (meter is null && streams.Count > 0 && report.Streams[^1].LeftOut is null)
            {
                report.Warn(
                    $"Meter {InputException.Quote(id)} has only blank values. A meter is forecast once it has a reading."
                );
            }

            // The streams are as large as the series made from them.
            streams.Clear();
            any |= meter is not null;
            if (meter is not null && key == StreamSet.Unnamed && given is null)
            {
                _unnamed.Add(file.Name, title, meter, report);
            }
            else if (meter is not null)
            {
                CheckAgreement(meter, file);
                Merge(meter);
            }
        }

        return any;
    }

    // Where the intervals have differed, a file that is too short to show its own must be asked about.
    private int? MinutesSoFar() =>
        _meters
            .Values.Concat(_unnamed.Readings)
            .Select(meter => meter.Finer is null ? meter.Grid.Minutes : 0)
            .Distinct()
            .ToArray()
            is [> 0 and var minutes]
            ? minutes
            : null;

    // Between files, the later one revises. Within one workbook or zip file, nothing says which table is the later.
    private void CheckAgreement(MeterReadings meter, StreamSet file)
    {
        if (
            !file.ExpectsRevisions
            && _tableOf.TryGetValue(meter.Id, out string? earlier)
            && Rivalry.Between(_meters[meter.Id], meter).AreRivals
        )
        {
            throw new InputException(
                $"{earlier} and {file.Name} give meter {InputException.Quote(meter.Id)} different readings for the same times. If one holds export, say so in its heading. If one revises the other, supply them as separate files, in order."
            );
        }

        _tableOf[meter.Id] = file.Name;
    }

    private void Merge(MeterReadings later)
    {
        if (_meters.TryGetValue(later.Id, out MeterReadings? earlier))
        {
            TimeGrid grid = CommonGrid.Of([earlier, later]);
            later = new RegisterSeams(earlier.Cumulative, later.Cumulative).Close(earlier.On(grid).RevisedBy(later.On(grid)));
        }

        _meters[later.Id] = later;
    }
}
