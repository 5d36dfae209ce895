using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.DemandResponse;

public partial class CandidatePage(CandidateDecisions decisions)
{
    private const int MostEvents = 12;

    private readonly Attempt _noting = new();
    private string _note = "";

    private async Task AddNoteAsync()
    {
        await decisions.AddNoteAsync(Caller, Id, Item!.MeterId, _note, CancellationToken.None);
        _note = "";
        await ReloadAsync();
    }
}
