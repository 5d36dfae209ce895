using System.Text;
using LoadForecast.Core;

namespace LoadForecast.Formats.Mscons;

/// <summary>A segment of an EDIFACT file, such as QTY+220:0.187:KWH: its tag and elements, each a list of components.</summary>
/// <param name="Number">From 1. A file is often one line, so messages name this.</param>
internal sealed record Segment(int Number, List<List<string>> Elements)
{
    private const int Longest = 10_000;

    public string Tag => this[0, 0];

    /// <summary>Empty where the segment has no such component.</summary>
    public string this[int element, int component] =>
        element < Elements.Count && component < Elements[element].Count ? Elements[element][component] : "";

    public static IEnumerable<Segment> ReadAll(TextReader text, string name)
    {
        char component = ':';
        char element = '+';
        char release = '?';
        char end = '\'';
        List<List<string>> elements =
        [
            [],
        ];
        var part = new StringBuilder();
        int number = 1;
        int length = 0;
        for (int read; (read = text.Read()) >= 0; )
        {
            char c = (char)read;
            if (c is '\r' or '\n' || (length == 0 && char.IsWhiteSpace(c)))
            {
                continue;
            }

            if (++length > Longest)
            {
                throw new InputException($"{name}, segment {number}: it does not end. Ask for the file again.");
            }

            if (c == component || c == element || c == end)
            {
                elements[^1].Add(part.ToString());
                part.Clear();
                if (c == element)
                {
                    elements.Add([]);
                }
                else if (c == end)
                {
                    yield return new Segment(number++, elements);
                    elements =
                    [
                        [],
                    ];
                    length = 0;
                }
            }
            else if (part.Append(c == release ? (char)text.Read() : c).Length == 3 && length == 3 && part.Equals("UNA".AsSpan()))
            {
                // The six characters after UNA name the separators, with the decimal mark and a spare one between them.
                var named = new char[6];
                text.ReadBlock(named);
                component = named[0];
                element = named[1];
                release = named[3];
                end = named[5];
                length = 0;
                part.Clear();
            }
        }
    }
}
