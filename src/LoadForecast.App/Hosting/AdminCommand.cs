using System.CommandLine;
using System.Text.Json;
using LoadForecast.Models;
using LoadForecast.Platform;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.App.Hosting;

/// <summary>For whoever can read the home folder, and so needs no account. It may run while the server does.</summary>
internal sealed class AdminCommand : Command
{
    private readonly Argument<string> _name = new("NAME") { Description = "The retailer's name." };
    private readonly Option<string> _home = ServeCommand.HomeOption();

    public AdminCommand()
        : base("admin", "Manages an installation from its own machine.")
    {
        var create = new Command("create-tenant", "Creates a tenant, and prints JSON with its id and a tenant admin's API key.")
        {
            _name,
            _home,
        };
        create.SetAction(CreateTenantAsync);
        Add(create);
    }

    private async Task CreateTenantAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var home = new HomeFolder(parsed.GetRequiredValue(_home), isShared: true);
        await using ServiceProvider services = new ServiceCollection()
            .AddPlatform(await EmbeddedServer.OpenAsync(home, cancellation), Catalogue.All)
            .BuildServiceProvider();
        (Guid tenantId, string apiKey) = await services
            .GetRequiredService<TenantDirectory>()
            .CreateWithKeyAsync(parsed.GetRequiredValue(_name), cancellation);
        Console.WriteLine(JsonSerializer.Serialize(new { tenantId, apiKey }));
    }
}
