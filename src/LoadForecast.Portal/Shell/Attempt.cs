using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Portal.Shell;

/// <summary>What a button does: once at a time, and with the reason kept if the input is refused.</summary>
public sealed class Attempt
{
    public bool IsBusy { get; private set; }

    public string? Error { get; private set; }

    public async Task RunAsync(Func<Task> action)
    {
        if (IsBusy)
        {
            return;
        }

        IsBusy = true;
        Error = null;
        try
        {
            await action();
        }
        catch (Exception fault) when (fault is InputException or NotFoundException or ForbiddenException)
        {
            Error = fault.Message;
        }
        catch (Exception fault) when (fault.IsOutage())
        {
            Error = fault.OutageMessage();
        }
        finally
        {
            IsBusy = false;
        }
    }
}
