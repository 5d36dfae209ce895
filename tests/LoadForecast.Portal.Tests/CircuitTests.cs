using System.Collections.Concurrent;
using LoadForecast.Portal.Accounts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.SignalR;

namespace LoadForecast.Portal.Tests;

public class CircuitTests
{
    [Fact]
    public async Task The_receipt_for_a_render_does_not_overtake_a_key_that_waits_for_a_busy_circuit()
    {
        var circuit = Dispatcher.CreateDefault();
        var handler = new MessagesInOrder();
        var taken = new ConcurrentQueue<string>();
        Task Take(string message)
        {
            taken.Enqueue(message);
            return Task.CompletedTask;
        }

        await circuit.InvokeAsync(() => handler.OnCircuitOpenedAsync(null!, CancellationToken.None));
        using var rendered = new ManualResetEventSlim();
        var rendering = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        void Render()
        {
            rendering.SetResult();
            rendered.Wait(TestContext.Current.CancellationToken);
        }

        Task render = Task.Run(() => circuit.InvokeAsync(Render), TestContext.Current.CancellationToken);
        await rendering.Task;

        // As in Blazor, an event asks for its turn and a receipt does not.
        Task key = handler.CreateInboundActivityHandler(_ => circuit.InvokeAsync(() => Take("key")))(null!);
        Task receipt = handler.CreateInboundActivityHandler(_ => Take("receipt"))(null!);
        rendered.Set();
        await Task.WhenAll(render, key, receipt);

        Assert.Equal(["key", "receipt"], taken);
    }

    [Theory]
    [InlineData("OnRenderCompleted", true)]
    [InlineData("EndInvokeJSFromDotNet", true)]
    [InlineData("BeginInvokeDotNetFromJS", false)]
    [InlineData("OnLocationChanged", false)]
    public async Task Of_the_messages_that_Blazor_takes_only_receipts_are_spared_the_check_of_access(
        string method,
        bool isReceipt
    )
    {
        Type hub = typeof(CircuitHandler).Assembly.GetType("Microsoft.AspNetCore.Components.Server.ComponentHub")!;
        var message = new HubInvocationContext(null!, null!, null!, hub.GetMethod(method)!, []);

        object? marked = await new Receipts().InvokeMethodAsync(message, async _ =>
            await Dispatcher.CreateDefault().InvokeAsync(() => Receipts.IsBeingHandled)
        );

        Assert.Equal((isReceipt, false), ((bool)marked!, Receipts.IsBeingHandled));
    }
}
