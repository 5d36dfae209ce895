using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.DemandResponse;

public partial class CandidatePage(CandidateDecisions decisions)
{
    private const int MostEvents = 12;

    private readonly Attempt _noting = new();
    private string _note = "";

    private string AttributesInWords => string.Concat(File!.Attributes.Select(pair => $" · {pair.Key}: {pair.Value}"));

    private static string StandingInWords(Standing standing)
    {
        string reason = standing.IsBarred ? $": {standing.Reason}" : "";
        string owner = standing.Owner == "" ? "It has no owner." : $"Its owner is {standing.Owner}.";
        return $"{standing.State}{reason}. {owner}";
    }

    private string AddressOfResult(ResponseEvent called) =>
        $"{ProgrammeAddresses.OfEvent(called)}?meter={Uri.EscapeDataString(Item!.MeterId)}";

    private async Task AddNoteAsync()
    {
        await decisions.AddNoteAsync(Caller, Id, Item!.MeterId, _note, CancellationToken.None);
        _note = "";
        await ReloadAsync();
    }
}
