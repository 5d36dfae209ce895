using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Phasors;

/// <summary>Gathers the tables of a recording: time in the first column, and a channel in each other that holds numbers.</summary>
/// <param name="channels">A regular expression for the columns to use, or null for all.</param>
public sealed class PhasorFiles(string? channels) : IDisposable
{
    private const int MostTables = 500;

    private readonly Regex? _wanted = Pattern(channels);
    private readonly List<PhasorTable> _tables = [];
    private readonly List<string> _passedOver = [];

    /// <summary>Null if nothing was typed.</summary>
    public static Regex? Pattern(string? text)
    {
        try
        {
            // Without backtracking, no pattern can hold up a worker.
            return string.IsNullOrEmpty(text) ? null : new Regex(text, RegexOptions.NonBacktracking);
        }
        catch (Exception cause) when (cause is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"The channels cannot be {InputException.Quote(text)}. Give a regular expression without lookarounds or backreferences, such as L.-Mag.",
                cause
            );
        }
    }

    public void Add(Stream content, FileReport report, Work work) =>
        new Unpacker(content, report, work).ForEach(file =>
        {
            if (file.Format != FileFormat.Text || _tables.Count == MostTables)
            {
                throw new InputException(
                    file.Format == FileFormat.Text
                        ? $"There are over {MostTables} files. Join some of them first."
                        : $"{file.Name} is not CSV. Save the recording as CSV, plain or in gzip or zip."
                );
            }

            Sheet sheet = TextRows.Sheet(file);
            _tables.Add(PhasorTable.Read(sheet, report, name => IsWanted(sheet, name)));
        });

    /// <summary>It can be read for as long as these files are not disposed of.</summary>
    public JoinedRecording Join()
    {
        if (_tables.FindAll(table => table.Columns.Any(column => column.IsNumeric)) is [_, ..] tables)
        {
            return new JoinedRecording(tables);
        }

        if (_passedOver is [])
        {
            throw new InputException(
                $"{_tables[0].Name} has no channels. After the time, give each channel a column of numbers."
            );
        }

        string names = string.Join(", ", _passedOver.Select(name => InputException.Quote(name)));
        throw new InputException(
            $"No column of numbers matches {InputException.Quote(channels)}. Choose among names such as {names}."
        );
    }

    public void Dispose() => _tables.ForEach(table => table.Dispose());

    private bool IsWanted(Sheet sheet, string name)
    {
        bool wanted =
            _wanted is null || _wanted.IsMatch(name) || (channels!.Contains(':') && _wanted.IsMatch($"{sheet.Title}:{name}"));
        if (!wanted && _passedOver.Count < 4)
        {
            _passedOver.Add(name);
        }

        return wanted;
    }
}
