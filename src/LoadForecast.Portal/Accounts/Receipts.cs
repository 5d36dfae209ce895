using Microsoft.AspNetCore.SignalR;

namespace LoadForecast.Portal.Accounts;

/// <summary>Marks the messages by which a browser only answers the server. A circuit's handlers are not told what a message is.</summary>
public sealed class Receipts : IHubFilter
{
    private static readonly AsyncLocal<bool> Marked = new();

    public static bool IsBeingHandled => Marked.Value;

    public async ValueTask<object?> InvokeMethodAsync(
        HubInvocationContext invocationContext,
        Func<HubInvocationContext, ValueTask<object?>> next
    )
    {
        Marked.Value = invocationContext.HubMethodName is "OnRenderCompleted" or "EndInvokeJSFromDotNet";
        return await next(invocationContext);
    }
}
