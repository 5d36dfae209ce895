using System.Buffers;
using System.Text.RegularExpressions;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>What the words of a heading or a cell say.</summary>
internal sealed partial class Label
{
    private const int LongestText = 300;

    private static readonly SearchValues<char> Breaks = SearchValues.Create("([（,;:-");

    private readonly Range[] _tokens;
    private readonly List<(Range Place, Terms Terms, EnergyUnit? Unit)> _phrases = [];

    public Label(string text)
    {
        Text = text;
        text = text[..Math.Min(text.Length, LongestText)];
        _tokens = [.. Tokens(text)];
        Words = [.. _tokens.Select(token => Vocabulary.Fold(text.AsSpan(token)))];
        List<string> rest = [];
        for (int at = 0, length; at < Words.Length; at += length)
        {
            (length, Terms terms, EnergyUnit? unit) = StartsName(at) ? (1, Terms.None, null) : Phrase(at);
            _phrases.Add((_tokens[at].Start.._tokens[at + length - 1].End, terms, unit));
            Terms |= terms;
            if (terms == Terms.None && unit is null)
            {
                rest.Add(Words[at]);
            }
        }

        // "Block W" is a name, and "Power W" a unit.
        bool IsLetter((Range Place, Terms, EnergyUnit? Unit) phrase) => text.AsSpan(phrase.Place) is "W" or "w";
        bool isName = Words.Length > 1 && !Has(Terms.AnyEnergy | Terms.Unit) && !BracketedLetter().IsMatch(text);
        if (_phrases.Exists(IsLetter) && (isName || _phrases.Count(phrase => phrase.Unit is not null) > 1))
        {
            _phrases.RemoveAll(IsLetter);
            rest.Add("w");
        }

        Unit = _phrases.Select(phrase => phrase.Unit).FirstOrDefault(unit => unit is not null);
        Terms coded = Coded(text, hasUnit: Unit is not null);
        if (Unit is not null && Has(Terms.AnyEnergy) && rest is ["a" or "b" or "c"] && BracketedLetter().IsMatch(text))
        {
            coded |= Terms.Part;
        }

        (Terms, Rest) = (Terms | coded, coded == Terms.None ? string.Join(' ', rest) : "");
    }

    public string Text { get; }

    public string[] Words { get; }

    public Terms Terms { get; }

    public EnergyUnit? Unit { get; }

    /// <summary>Whether something that is not understood changes its unit, as in "kWh x 1000", "mW", "(Tsd. kW)" and "kWh/h".</summary>
    public bool HasFactor =>
        Unit is not null && (Factor().IsMatch(Text) || IsQualified(_phrases.FindIndex(phrase => phrase.Unit is not null)));

    /// <summary>Whether a word of it is not in the vocabulary, and is no number or qualifier.</summary>
    public bool HasUnknownWord =>
        Rest.Split(' ')
            .Any(word => word.Any(char.IsLetter) && !char.IsDigit(word[0]) && !Vocabulary.Is(word, NameWord.Qualifier));

    /// <summary>The words that are not in the vocabulary.</summary>
    public string Rest { get; }

    /// <summary>The channel that it names, or <see cref="ColumnRole.Ignore"/> for what is not active energy.</summary>
    public ColumnRole? Channel =>
        Has(Terms.Other) ? ColumnRole.Ignore
        : Has(Terms.Export) ? (Has(Terms.Import) ? null : ColumnRole.Export)
        : Has(Terms.Import) ? ColumnRole.Import
        : Has(Terms.Net) ? ColumnRole.Net
        : Has(Terms.Generation) ? ColumnRole.Export
        : null;

    public bool IsAnotherCommodity =>
        Words.Where((_, at) => !StartsName(at)).Intersect(["gas", "gaz", "erdgas", "water", "wasser", "reactive"]).Any();

    /// <summary>Whether only a word that is also found in names, beside an unknown one, says that it is no energy: "Thames Water".</summary>
    public bool MayBeName =>
        Words.Any(word => Vocabulary.Is(word, NameWord.Namesake))
        && HasUnknownWord
        && !new Label(string.Join(' ', Words.Where(word => !Vocabulary.Is(word, NameWord.Namesake)))).Has(
            Terms.Other | Terms.AnyWeather | Terms.Derived | Terms.Remark | Terms.Status | Terms.Estimated
        );

    /// <summary>Whether it is written as a name is: words with capitals, one of them unknown, and no unit or brackets.</summary>
    public bool IsPlainName => HasUnknownWord && Unit is null && Capitalised().IsMatch(Text);

    public bool StartsWithExport => _phrases is [var first, ..] && first.Terms.HasFlag(Terms.Export);

    public bool Has(Terms any) => (Terms & any) != 0;

    /// <summary>The text without its unit and some terms: "Plant 2" of "Plant 2 import (kWh)".</summary>
    public string Without(Terms terms)
    {
        string name = Enumerable
            .Reverse(_phrases)
            .Where(phrase => phrase.Unit is not null || (phrase.Terms & terms) != 0)
            .Aggregate(Text, (text, phrase) => text[..phrase.Place.Start] + text[phrase.Place.End..]);
        return name == Text ? Text : EmptyBrackets().Replace(name, "").Trim(' ', '_', '-', ',', ':', '/', '.');
    }

    /// <summary>Whether every word is known and is about these, or about nothing.</summary>
    public bool IsOnly(Terms terms) =>
        Has(terms)
        && Rest == ""
        && _phrases.TrueForAll(phrase => phrase.Unit is not null || (phrase.Terms & (terms | Terms.Filler)) != 0);

    // Codes that stand for a channel: OBIS, A+ and A-, DEL and REC. After an energy unit, (A) is a phase and no current.
    private static Terms Coded(string text, bool hasUnit) =>
        Obis().Match(text) is { Success: true } obis
            ? (obis.Groups["medium"].Value is "" or "1" ? obis.Groups["quantity"].Value : "") switch
            {
                "1" => Terms.Import,
                "2" => Terms.Export,
                "16" => Terms.Net,
                _ => Terms.Other,
            }
                | (obis.Groups["tariff"].Value == "0" ? Terms.Total : Terms.Part)
                | (obis.Groups["kind"].Value == "8" ? Terms.Cumulative : 0)
        : SignedA().Match(text) is { Success: true } signed ? (signed.Value.Contains('+') ? Terms.Import : Terms.Export)
        : Flow().Match(text) is { Success: true } flow ? (flow.Groups["in"].Success ? Terms.Import : Terms.Export)
        : NotEnergy().IsMatch(text) || (!hasUnit && VoltsOrAmps().IsMatch(text)) ? Terms.Other
        : Terms.None;

    // Words end at anything but letters and digits, and where camelCase starts a new one. kWh and kVArh are single words.
    private static IEnumerable<Range> Tokens(string text)
    {
        bool StartsWord(int from, int at) =>
            text.AsSpan(at) is ['k', 'W' or 'V', ..]
            || text.AsSpan(at).Equals("kwh", StringComparison.OrdinalIgnoreCase)
            || (at - from > 1 && char.IsLower(text[at - 1]) && char.IsUpper(text[at]));

        for (int from = 0, end; from < text.Length; from = Math.Max(end, from + 1))
        {
            for (
                end = from;
                end < text.Length
                    && (char.IsLetterOrDigit(text[end]) || text[end] == '³')
                    && (end == from || !StartsWord(from, end));
                end++
            ) { }

            if (end > from)
            {
                yield return from..end;
            }
        }
    }

    // "Gas Street" and "Water Works" are places. "Depot gas" and "Gas (Mill Lane)" are what is metered at one.
    private bool StartsName(int at) =>
        Vocabulary.Is(Words[at], NameWord.Namesake)
        && at + 1 < Words.Length
        && Vocabulary.Is(Words[at + 1], NameWord.Place)
        && !(Words.ElementAtOrDefault(at + 2) is "street" or "lane" or "road")
        && Text.AsSpan(_tokens[at].End.._tokens[at + 1].Start) is "" or " " or "_" or "-" or "\u00a0";

    private bool IsQualified(int unit)
    {
        ReadOnlySpan<char> before = Text.AsSpan(.._phrases[unit].Place.Start);
        ReadOnlySpan<char> after = Text.AsSpan(_phrases[unit].Place.End..).TrimStart();
        bool followsUnknown = unit > 0 && _phrases[unit - 1] is { Terms: Terms.None, Unit: null };
        ReadOnlySpan<char> between = unit > 0 ? before[_phrases[unit - 1].Place.End..] : before;

        // Text in the wrong encoding leaves signs where the prefix was.
        bool isGlued =
            before is [.., var last]
            && (
                last == '?'
                || (
                    last > 127
                    && (char.IsLetter(last) ? followsUnknown : !char.IsWhiteSpace(last) && !"（［【：／Ø⌀".Contains(last))
                )
            );
        bool hasPrefix =
            followsUnknown && between.IsEmpty && before[_phrases[unit - 1].Place.Start..] is ['k' or 'K' or 'M' or 'G' or 'T'];
        bool sharesBrackets =
            followsUnknown && !between.ContainsAny(Breaks) && before.LastIndexOfAny("([（") > before.LastIndexOfAny(")]）");
        bool isRate =
            after is ['/', ..]
            && unit + 1 < _phrases.Count
            && _phrases[unit + 1] is var (place, terms, other)
            && other is null
            && !char.IsDigit(Text[place.Start])
            && (terms == Terms.None || (terms & (Terms.Day | Terms.Month | Terms.Year)) != 0);
        return isGlued || hasPrefix || sharesBrackets || isRate;
    }

    private (int Length, Terms Terms, EnergyUnit? Unit) Phrase(int at)
    {
        for (int length = Math.Min(Vocabulary.LongestPhrase, Words.Length - at); length > 0; length--)
        {
            string phrase = string.Join(' ', Words, at, length);
            if ((Vocabulary.TermsOf(phrase), Vocabulary.UnitOf(phrase)) is not (Terms.None, null) and var (terms, unit))
            {
                return (length, terms, unit);
            }
        }

        return (1, Vocabulary.TermsOfCompound(Words[at]), null);
    }

    [GeneratedRegex(@"(?<![\d.])((?<medium>\d+)-\d+:)?(?<quantity>\d{1,2})\.(?<kind>5|7|8|9|29)\.(?<tariff>\d)(?![\d.])")]
    private static partial Regex Obis();

    [GeneratedRegex(@"(?<![\w+-])([AP][+-]|[+-][AP])(?![\w+-])")]
    private static partial Regex SignedA();

    [GeneratedRegex(
        @"[$€£%³]|(?i:\b(ct?|p|cent|rp|kr|[øö]re|[nsd][oek]k|chf|czk|pln) ?/ ?[km]wh)|(?<![A-Za-z0-9])m3\b|(?<![\w+-])([RQ]i?c?[+-]|[+-][RQ])(?![\w+-])"
    )]
    private static partial Regex NotEnergy();

    [GeneratedRegex(@"[(\[]\s*[VA]\s*[)\]]")]
    private static partial Regex VoltsOrAmps();

    [GeneratedRegex(@"^(kwh[ _-]?)?((?<in>del)|rec)([ _-]?\(?kwh\)?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Flow();

    [GeneratedRegex(
        @"[Ww][Hh]?[)\]]?\s*\(?[x×*/]\s*(10+|0[.,]0*1)\b(?!\s*(min|m\b))|[(\[x×*]\s*(10+|0[.,]0*1|1[,.]000|'000)\s*[kKM]?[Ww]|[万千百]\s*[kM]?W|\bmWh?\b|10 ?(\^|[eE]\+?)\d|10[²³⁴⁶]|(?i:\b(thousands?|tausend|tsd|millions?|mio)\b\.? ?(of )?[km]?w)"
    )]
    private static partial Regex Factor();

    [GeneratedRegex(@"^\p{Lu}[\p{L}'.]+( (\p{Lu}[\p{L}'.]+|&))+$")]
    private static partial Regex Capitalised();

    [GeneratedRegex(@"[(\[]\s*\w\s*[)\]]")]
    private static partial Regex BracketedLetter();

    [GeneratedRegex(@"\s*[(\[（][\s,/]*(in)?\s*[)\]）]")]
    private static partial Regex EmptyBrackets();
}
