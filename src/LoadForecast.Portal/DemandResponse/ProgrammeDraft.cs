using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;

namespace LoadForecast.Portal.DemandResponse;

/// <summary>A programme as it is typed into a form.</summary>
internal sealed class ProgrammeDraft(string name, ProgrammeTerms terms)
{
    public string Name { get; set; } = name;

    public string Window { get; set; } = terms.Rules.Window.ToString();

    public string Days { get; set; } = terms.Rules.Days.ToString();

    public SortedSet<int> Months { get; } = [.. terms.Rules.Months];

    public string TargetKw { get; set; } = $"{terms.Rules.TargetKw}";

    public string ConfidencePercent { get; set; } = $"{100 * terms.Rules.Confidence:0.###}";

    public string MinimumKw { get; set; } = $"{terms.Rules.MinimumKw}";

    public string ShedPercent { get; set; } = $"{100 * terms.Rules.ShedShare:0.###}";

    public string HistoryDays { get; set; } = $"{terms.Rules.HistoryDays}";

    public string Baseline { get; set; } = terms.Baseline;

    public Dictionary<string, string> Settings { get; } = new(terms.Settings);

    public static ProgrammeDraft New() => new("", new ProgrammeTerms(new ProgrammeRules(new ClockWindow(17 * 60, 20 * 60))));

    public void Set(string key, OptionSpec option, string value)
    {
        Settings[key] = value;
        if (value == option.Default)
        {
            Settings.Remove(key);
        }
    }

    public ProgrammeTerms ToTerms() =>
        new(
            new ProgrammeRules(ClockWindow.ParseRecurring(Window, "The window"))
            {
                Months = [.. Months],
                Days = Enum.Parse<ProgrammeDays>(Days),
                MinimumKw = Typed.Number<double>(MinimumKw, "The minimum size"),
                ShedShare = Typed.Number<double>(ShedPercent, "The share that is shed") / 100,
                TargetKw = string.IsNullOrWhiteSpace(TargetKw) ? null : Typed.Number<double>(TargetKw, "The target"),
                Confidence = Typed.Number<double>(ConfidencePercent, "The confidence") / 100,
                HistoryDays = Typed.Number<int>(HistoryDays, "The history"),
            }
        )
        {
            Baseline = Baseline,
            Settings = new Dictionary<string, string>(Settings),
        };
}
