using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using Spectre.Console;

namespace LoadForecast.App.Terminal;

internal static class ProgressBars
{
    /// <summary>Runs the entries in turn on all cores. Standard error gets a bar for each, or plain lines if it is not a terminal.</summary>
    public static T[] Run<T>(IReadOnlyList<Entry> entries, Func<Entry, Work, T> run, CancellationToken cancellation) =>
        Run(entries, entry => entry.Model.Id, run, cancellation);

    public static T[] Run<TEntry, T>(
        IReadOnlyList<TEntry> entries,
        Func<TEntry, string> nameOf,
        Func<TEntry, Work, T> run,
        CancellationToken cancellation
    )
    {
        T RunWith(TEntry entry, Action<double> progress)
        {
            T result = run(entry, new Work(Environment.ProcessorCount, progress, cancellation));
            progress(1);
            return result;
        }

        if (Console.IsErrorRedirected)
        {
            return [.. entries.Select(entry => RunWith(entry, Lines(nameOf(entry))))];
        }

        return AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                ProgressTask[] bars = [.. entries.Select(entry => context.AddTask(nameOf(entry), autoStart: false, maxValue: 1))];
                return entries
                    .Zip(bars, (entry, bar) =>
                    {
                        bar.StartTask();
                        T result = RunWith(entry, share => bar.Value = share);
                        bar.StopTask();
                        return result;
                    })
                    .ToArray();
            });
    }

    // A line at every tenth, but not more often than a log reader needs one.
    private static Action<double> Lines(string model)
    {
        (int Tenths, long At) shown = (0, Environment.TickCount64);
        return share =>
        {
            int tenths = (int)(share * 10);
            if (tenths > shown.Tenths && (tenths == 10 || Environment.TickCount64 - shown.At > 2000))
            {
                shown = (tenths, Environment.TickCount64);
                Console.Error.WriteLine($"{model}: {tenths * 10}%");
            }
        };
    }
}
