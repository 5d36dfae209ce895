namespace LoadForecast.Browser.Tests;

[CollectionDefinition("One demo at a time")]
public sealed class OneDemoAtATime : ICollectionFixture<DemoFixture>;

public sealed class DemoFixture : IAsyncDisposable
{
    private readonly TempFolder _home = new();
    private Task<RunningDemo>? _demo;

    /// <summary>Started on first use, so that a machine without a browser does not start it for nothing.</summary>
    public Task<RunningDemo> DemoAsync()
    {
        Prerequisites.Chromium();
        return _demo ??= RunningDemo.StartAsync(_home.Root);
    }

    public async ValueTask DisposeAsync()
    {
        if (_demo is not null)
        {
            await (await _demo).DisposeAsync();
        }

        _home.Dispose();
    }
}
