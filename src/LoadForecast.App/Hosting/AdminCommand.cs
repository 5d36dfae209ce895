using System.CommandLine;
using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Models;
using LoadForecast.Platform;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.App.Hosting;

/// <summary>For whoever can read the home folder, and so needs no account. It may run while the server does.</summary>
internal sealed class AdminCommand : Command
{
    private readonly Option<string> _home = ServeCommand.HomeOption();

    public AdminCommand()
        : base(
            "admin",
            "Manages an installation from its own machine.\nExample: loadforecast admin create-tenant 'Northwind Energy'"
        )
    {
        AddStep(
            new Command(
                "create-tenant",
                "Creates a tenant, and prints JSON with its id and a tenant admin's API key.\nExample: loadforecast admin create-tenant 'Northwind Energy'"
            ),
            new Argument<string>("NAME") { Description = "The retailer's name." },
            async (services, name, cancellation) =>
            {
                (Guid tenantId, string apiKey) = await services
                    .GetRequiredService<TenantDirectory>()
                    .CreateWithKeyAsync(name, cancellation);
                return JsonSerializer.Serialize(new { tenantId, apiKey });
            },
            mayCreateDatabase: true
        );
        AddStep(
            new Command(
                "reset-account",
                "Turns a user's two-factor sign-in off, and prints the path of a link that sets a new password.\nExample: loadforecast admin reset-account ann@example.com"
            ),
            new Argument<string>("EMAIL") { Description = "The user's address." },
            async (services, email, cancellation) =>
                $"/{await services.GetRequiredService<PasswordResets>().RescueAsync(email, cancellation)}"
        );
        AddStep(
            new Command(
                "backup",
                "Copies the embedded database to a new file, also while the server runs.\nExample: loadforecast admin backup /backups/monday.db"
            ),
            new Argument<string>("FILE")
            {
                Description = "To restore it, make it loadforecast.db in an empty home folder, beside your copy of secret.key.",
            },
            async (services, file, cancellation) =>
            {
                await SqliteBackup.WriteAsync(services.GetRequiredService<Database>(), file, cancellation);
                return Path.GetFullPath(file);
            }
        );
        AddStep(
            new Command(
                "forget-secret-key",
                "Lets the portals start without their lost secret key. It ends every authenticator app, and keeps the recovery codes.\nExample: loadforecast admin forget-secret-key --home /srv/loadforecast"
            ),
            subject: null,
            async (services, _, cancellation) =>
            {
                int ended = await services.GetRequiredService<StoredSecrets>().ForgetAsync(cancellation);
                return $"Ended {Wording.Count(ended, "authenticator")}. Their users sign in with a recovery code, and set their app up again.";
            }
        );
    }

    private void AddStep(
        Command command,
        Argument<string>? subject,
        Func<IServiceProvider, string, CancellationToken, Task<string>> step,
        bool mayCreateDatabase = false
    )
    {
        if (subject is not null)
        {
            command.Add(subject);
        }

        command.Add(_home);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var home = new HomeFolder(parsed.GetRequiredValue(_home), isShared: true);
                var settings = new Settings(home);
                if (!mayCreateDatabase && !settings.HasDatabase)
                {
                    throw new InputException($"There is no database in {home.Root}. Give the server's own folder with --home.");
                }

                await using ServiceProvider services = new ServiceCollection()
                    .AddPlatform(await settings.OpenDatabaseAsync(cancellation), Catalogue.All)
                    .BuildServiceProvider();
                Console.WriteLine(await step(services, subject is null ? "" : parsed.GetRequiredValue(subject), cancellation));
            }
        );
        Add(command);
    }
}
