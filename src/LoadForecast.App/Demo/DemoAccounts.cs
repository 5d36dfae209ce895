using System.Security.Cryptography;
using LoadForecast.App.Hosting;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.App.Demo;

internal sealed record DemoAccount(string Email, string Password, Role Role, Guid? TenantId);

internal static class DemoAccounts
{
    private const string PasswordFile = "demo-passwords.txt";
    private const string PlatformAdmin = "platform@loadforecast.example";

    // No characters that are easily mistaken for each other.
    private const string PasswordLetters = "abcdefghjkmnpqrstuvwxyz";

    private static readonly (string Name, string Domain)[] Tenants =
    [
        ("Northwind Energy", "northwind.example"),
        ("Southern Cross Power", "southerncross.example"),
    ];
    private static readonly (Role Role, string Name)[] Staff =
    [
        (Role.Analyst, "analyst"),
        (Role.AccountManager, "manager"),
        (Role.TenantAdmin, "admin"),
        (Role.Viewer, "viewer"),
    ];

    /// <summary>Makes what is missing of two tenants with a user for each role, and a platform admin.</summary>
    public static async Task<IReadOnlyList<DemoAccount>> EnsureAsync(
        IServiceProvider services,
        HomeFolder home,
        CancellationToken cancellation
    )
    {
        await using AsyncServiceScope scope = services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<PlatformDb>();
        var users = scope.ServiceProvider.GetRequiredService<UserManager<User>>();

        // The database holds only hashes, so the passwords are kept beside it for a later start to print. Deleting the file renews them.
        string file = home.PathOf(PasswordFile);
        Dictionary<string, string> kept = File.Exists(file)
            ? (await File.ReadAllLinesAsync(file, cancellation))
                .Select(line => line.Split(' '))
                .Where(parts => parts.Length == 2)
                .ToDictionary(parts => parts[0], parts => parts[1])
            : [];

        async Task<DemoAccount> EnsureAccountAsync(string email, Role role, Tenant? tenant)
        {
            User? user = await users.FindByNameAsync(email);
            if (user is null || !kept.TryGetValue(email, out string? password))
            {
                password = string.Join(
                    '-',
                    Enumerable.Range(0, 4).Select(_ => RandomNumberGenerator.GetString(PasswordLetters, 4))
                );
                if (user is null)
                {
                    (
                        await users.CreateAsync(
                            new User
                            {
                                UserName = email,
                                Email = email,
                                Role = role,
                                TenantId = tenant?.Id,
                            },
                            password
                        )
                    ).Require();
                }
                else
                {
                    (await users.RemovePasswordAsync(user)).Require();
                    (await users.AddPasswordAsync(user, password)).Require();
                }
            }

            return new DemoAccount(email, password, role, tenant?.Id);
        }

        List<DemoAccount> accounts = [];
        foreach ((string name, string domain) in Tenants)
        {
            Tenant tenant = await db.Tenants.FirstOrDefaultAsync(known => known.Name == name, cancellation)
                ?? db.Add(new Tenant { Name = name, CreatedAt = DateTime.UtcNow }).Entity;
            await db.SaveChangesAsync(cancellation);
            foreach ((Role role, string user) in Staff)
            {
                accounts.Add(await EnsureAccountAsync($"{user}@{domain}", role, tenant));
            }
        }

        accounts.Add(await EnsureAccountAsync(PlatformAdmin, Role.PlatformAdmin, null));
        await SaveAsync(file, accounts);
        return accounts;
    }

    /// <summary>For a server that is started on the demo's folder. The tenants and their data stay.</summary>
    public static async Task RemoveAsync(Database database, HomeFolder home, CancellationToken cancellation)
    {
        string[] emails = [PlatformAdmin, .. Tenants.SelectMany(_ => Staff, (tenant, user) => $"{user.Name}@{tenant.Domain}")];
        await using PlatformDb db = database.OpenWithoutTenant();
        if (File.Exists(home.PathOf(PasswordFile)))
        {
            await db.Users.Where(user => emails.Contains(user.UserName)).ExecuteDeleteAsync(cancellation);
            File.Delete(home.PathOf(PasswordFile));
        }
    }

    private static async Task SaveAsync(string file, List<DemoAccount> accounts)
    {
        await using var writer = new StreamWriter(file, SecretFile.OwnerOnly());
        await writer.WriteAsync(string.Concat(accounts.Select(account => $"{account.Email} {account.Password}\n")));
    }
}
