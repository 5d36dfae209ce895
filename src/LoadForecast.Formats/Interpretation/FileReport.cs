using System.Runtime.CompilerServices;
using LoadForecast.Core;

namespace LoadForecast.Formats.Interpretation;

/// <summary>How a file was understood. The caller makes it and the readers fill it in, so it is still there when they fail.</summary>
public sealed class FileReport(string name, ReadingOptions options)
{
    private const int MostNotes = 200;
    private const int MostListed = 20;

    private readonly Dictionary<string, int> _noteByTopic = [];
    private readonly List<Note> _notes = [];
    private int _setAside;

    public string Name { get; } = InputException.Printable(name);

    public ReadingOptions Options => options;

    /// <summary>Such as "NEM12", or "CSV with semicolons, a day per row".</summary>
    public string? Format { get; internal set; }

    /// <summary>The columns of its first table.</summary>
    public IReadOnlyList<ColumnReport> Columns { get; internal set; } = [];

    /// <summary>The labels that its rows carry, and what each was taken for.</summary>
    public Dictionary<string, ColumnRole> Registers { get; } = [];

    public List<StreamReport> Streams { get; } = [];

    public IReadOnlyList<Note> Notes => _notes;

    /// <summary>The notes that must be answered before the file can be read.</summary>
    public IReadOnlyList<Note> Questions => _notes.FindAll(note => note.Kind == NoteKind.Question);

    // A note is known by where it is made, so that a fault in every meter is told once, with a count.
    internal void Warn(string text, Setting? setting = null, [CallerArgumentExpression(nameof(text))] string topic = "") =>
        Add(new Note(NoteKind.Warning, text, setting), topic);

    /// <summary>Lists a row or a value that was not read. Beyond the first few, they are counted.</summary>
    internal void SetAside(string fault) =>
        Warn($"Set aside: {fault}", topic: ++_setAside < MostListed ? fault : nameof(SetAside));

    internal void Assume(string text, Setting? setting = null) => Add(new Note(NoteKind.Assumption, text, setting), text);

    internal void Ask(string text, Setting setting) => Add(new Note(NoteKind.Question, text, setting), $"{setting}");

    /// <summary>Stops the reading if anything is open. Questions are gathered first, so that the user can answer all in one go.</summary>
    internal void ThrowIfOpen()
    {
        if (Questions.Count > 0)
        {
            throw Unanswered();
        }
    }

    /// <summary>Asks what the reading cannot go on without, and gives the exception that stops it.</summary>
    internal InputException Unanswered(string text, Setting setting)
    {
        Ask(text, setting);
        return Unanswered();
    }

    private InputException Unanswered() => new($"{Name}: {string.Join(" ", Questions.Select(note => note.Text))}");

    private void Add(Note note, string topic)
    {
        if (_noteByTopic.TryGetValue(topic, out int index))
        {
            if (note.Kind == NoteKind.Warning && note.Text != _notes[index].Text)
            {
                _notes[index] = _notes[index] with { Times = _notes[index].Times + 1 };
            }
        }
        else if (_notes.Count < MostNotes || note.Kind != NoteKind.Assumption)
        {
            _noteByTopic[topic] = _notes.Count;
            _notes.Add(note);
        }
    }
}

public sealed record ColumnReport(string Name, ColumnRole Role, string Example)
{
    public ColumnRole Role { get; set; } = Role;
}

/// <summary>One register or column of one meter, as the file has it.</summary>
/// <param name="Holds">"import", "export", "net", or what else it is.</param>
/// <param name="Minutes">The lengths of its intervals.</param>
/// <param name="Total">In <paramref name="Unit"/>, with the file's sign.</param>
public sealed record StreamReport(
    string Meter,
    string Register,
    string Holds,
    IReadOnlyList<int> Minutes,
    int Readings,
    int Blanks,
    int Estimated,
    DateTime? FirstStart,
    DateTime? LastStart,
    double Total,
    string Unit
)
{
    public string Holds { get; set; } = Holds;

    /// <summary>Why it is not used, if it is not.</summary>
    public string? LeftOut { get; set; }
}
