using System.CommandLine;
using LoadForecast.App.Commands;
using LoadForecast.App.Terminal;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Outlooks;

namespace LoadForecast.App.Outlooks;

internal sealed class OutlookCommand : DatasetCommand
{
    private readonly OutlookArguments _terms = new();
    private readonly Option<string> _intervals = Text(
        "--intervals",
        "CSV",
        "Also write the whole book's load at each interval to this file."
    );
    private readonly Option<string> _workbook = Text("--workbook", "XLSX", "Also write all its tables to this Excel workbook.");

    public OutlookCommand()
        : base(
            "outlook",
            "Forecasts the energy and the peaks of up to three years, with scenarios and the hedge cover.\n"
                + "Example: loadforecast outlook readings.csv --weather weather.csv --timezone Europe/London --scenario Cold:winter=-2",
            "Also write the figures of each period, segment and scenario to this file."
        ) => Array.ForEach([.. _terms.Options, _intervals, _workbook], Add);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        List<string> taken = [.. Inputs(parsed)];
        OutputFile? FileOf(Option<string> option)
        {
            OutputFile? file = parsed.GetValue(option) is { } path ? new(path, taken, option.Name) : null;
            taken.Add(parsed.GetValue(option) ?? "");
            return file;
        }

        OutputFile? periods = FileOf(Out);
        OutputFile? intervalFile = FileOf(_intervals);
        OutputFile? workbook = FileOf(_workbook);
        OutlookTerms terms = _terms.Terms(parsed);
        Hedge[] hedges = _terms.Hedges(parsed);
        Dataset data = ReadData(parsed, cancellation);
        terms = terms.SettledFor([.. data.Customers], data.FirstDay.ToDateOnly(), data.LastDay.ToDateOnly());
        Console.Error.WriteLine(Summaries.Of(data));

        (Outlook outlook, IntervalBands intervals, MonthScore[] scores) = ProgressBars.Run(
            [terms],
            _ => Name,
            (_, work) => Make(data, terms, parsed, work),
            cancellation
        )[0];

        void Write(OutputFile? file, Table table) =>
            file?.WriteBytes(stream => TableCsv.WriteAsync(stream, table, cancellation).GetAwaiter().GetResult());
        Write(periods, OutlookTables.Periods(outlook));
        Write(intervalFile, OutlookTables.Intervals(intervals, data.Calendar));
        workbook?.WriteBytes(stream =>
            Workbook
                .WriteAsync(stream, OutlookTables.All(outlook, hedges, scores, intervals, data.Calendar), cancellation)
                .GetAwaiter()
                .GetResult()
        );

        // Tables would spoil a file that goes to standard output.
        if (!taken.Any(path => path is "-" or "/dev/stdout"))
        {
            OutlookPrinter.Print(outlook, hedges, scores);
        }

        foreach (string note in outlook.Notes.Append(data.LocationWarning).OfType<string>())
        {
            Console.Error.WriteLine(note);
        }
    }

    private (Outlook, IntervalBands, MonthScore[]) Make(Dataset data, OutlookTerms terms, ParseResult parsed, Work work)
    {
        bool hasEndedMonths = data.LastDay.ToDateOnly() >= terms.From!.Value.AddMonths(1).AddDays(-1);
        (Outlook outlook, IntervalBands intervals) = OutlookMaker.Make(
            [data],
            data.Calendar,
            Reading.Channel(parsed),
            terms,
            work.Part(0, hasEndedMonths ? 0.7 : 1)
        );
        return (
            outlook,
            intervals,
            hasEndedMonths ? MonthScore.Of(outlook, Book.Of([data], data.End, terms.Segments!), work.Part(0.7, 1)) : []
        );
    }
}
