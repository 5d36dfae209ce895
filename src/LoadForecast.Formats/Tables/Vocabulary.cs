using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>The words of meter files in many languages, from <c>vocabulary.json</c>: in lower case, and without accents.</summary>
internal static class Vocabulary
{
    public const int LongestPhrase = 3;

    private const int ShortestPart = 4;
    private const int LongestCompound = 30;

    private const string Accented = "àáâãäåąçćčďèéêëęěìíîïłñńňòóôõöøőřśšťùúûüůűýźżž³";
    private const string Plain = "aaaaaaacccdeeeeeeiiiilnnnooooooorsstuuuuuuyzzz3";

    private static readonly Content Words = Embedded<Content>("vocabulary.json");

    private static readonly Dictionary<string, Terms> TermsByPhrase = Words
        .Terms.SelectMany(term => Phrases(term.Value), (term, phrase) => (phrase, term.Key))
        .AggregateBy(pair => pair.phrase, Terms.None, (all, pair) => all | pair.Key)
        .ToDictionary();

    private static readonly Dictionary<NameWord, HashSet<string>> NameWords = Words.Names.ToDictionary(
        list => list.Key,
        list => Phrases([list.Value]).ToHashSet()
    );

    private static readonly Dictionary<string, EnergyUnit> UnitsByPhrase = Invert(Words.Units);
    private static readonly Dictionary<string, int> MonthsByName = Invert(Words.Months);
    private static readonly Dictionary<string, int> OffsetsByName = Invert(Words.Offsets);

    public static bool Is(string word, NameWord kind) => NameWords[kind].Contains(word);

    public static Terms TermsOf(string phrase) => TermsByPhrase.GetValueOrDefault(phrase);

    /// <summary>Those of two known words in one, such as "totaldemand", "gesamtverbrauch" or "zahlpunktnummer".</summary>
    public static Terms TermsOfCompound(string word)
    {
        const Terms Quantity = Terms.AnyEnergy | Terms.Total | Terms.Cumulative;
        var known = TermsByPhrase.GetAlternateLookup<ReadOnlySpan<char>>();
        for (int cut = ShortestPart; cut <= word.Length - ShortestPart && word.Length <= LongestCompound; cut++)
        {
            if (
                known.TryGetValue(word.AsSpan(0, cut), out Terms first)
                && (
                    known.TryGetValue(word.AsSpan(cut), out Terms second)
                    || (word[cut] == 's' && known.TryGetValue(word.AsSpan(cut + 1), out second))
                )
                && ((first & Quantity) != 0 && (second & Quantity) != 0 || (first & Terms.AnyMeter) != 0 && second == Terms.Id)
            )
            {
                return first | second;
            }
        }

        return Terms.None;
    }

    /// <summary>The words that head such a column of a weather file, the surest first. In a meter file they may be names.</summary>
    public static string[] WeatherHeadings(ColumnRole role) => Words.WeatherHeadings[role].Split(", ");

    public static EnergyUnit? UnitOf(string phrase) => UnitsByPhrase.TryGetValue(phrase, out EnergyUnit unit) ? unit : null;

    /// <summary>From 1, or 0 if it is no month.</summary>
    public static int MonthOf(ReadOnlySpan<char> word) =>
        Fold(word) is var name && MonthsByName.TryGetValue(name, out int month) ? month : 0;

    /// <summary>The minutes ahead of UTC that an abbreviation such as CEST stands for.</summary>
    public static int? OffsetOf(ReadOnlySpan<char> word) =>
        !word.IsEmpty && OffsetsByName.TryGetValue(Fold(word), out int minutes) ? minutes : null;

    public static string Fold(ReadOnlySpan<char> word) =>
        string.Concat(word.ToString().ToLowerInvariant().Select(c => Accented.IndexOf(c) is >= 0 and var at ? Plain[at] : c));

    public static T Embedded<T>(string name)
    {
        using Stream json = typeof(Vocabulary).Assembly.GetManifestResourceStream(name)!;
        return JsonSerializer.Deserialize<T>(json, Json.Options)!;
    }

    private static IEnumerable<string> Phrases(string[] lines) => lines.SelectMany(line => line.Split(", "));

    private static Dictionary<string, T> Invert<T>(Dictionary<T, string> lists)
        where T : notnull => lists.SelectMany(list => Phrases([list.Value]), (list, phrase) => (phrase, list.Key)).ToDictionary();

    private static class Json
    {
        public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
        {
            Converters = { new JsonStringEnumConverter() },
            ReadCommentHandling = JsonCommentHandling.Skip,
        };
    }

    private sealed record Content(
        Dictionary<Terms, string[]> Terms,
        Dictionary<ColumnRole, string> WeatherHeadings,
        Dictionary<NameWord, string> Names,
        Dictionary<EnergyUnit, string> Units,
        Dictionary<int, string> Months,
        Dictionary<int, string> Offsets
    );
}
