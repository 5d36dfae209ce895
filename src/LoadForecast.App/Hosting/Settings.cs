using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Accounts;
using LoadForecast.Portal.Api;
using LoadForecast.Worker;

namespace LoadForecast.App.Hosting;

internal static class Settings
{
    /// <summary>Reads <c>appsettings.json</c> in the home folder, then <c>LOADFORECAST_</c> variables. A wrong setting stops the start.</summary>
    public static (SiteSettings Site, SingleSignOnSettings Provider) AddSettings(
        this WebApplicationBuilder builder,
        HomeFolder home
    )
    {
        string file = home.PathOf("appsettings.json");
        try
        {
            builder
                .Configuration.AddInMemoryCollection(
                    new Dictionary<string, string?>
                    {
                        ["Logging:LogLevel:Default"] = "Warning",

                        // Below this they log whole addresses, which may hold a link's secret or a meter's id.
                        ["Logging:LogLevel:Microsoft.AspNetCore"] = "Warning",

                        // The first warns at every start that the keys are not encrypted; the folder's permissions guard them.
                        // The second logs a failed start with a stack trace, before the command says what is wrong.
                        ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
                        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
                    }
                )
                .AddJsonFile(file, optional: true)
                .AddEnvironmentVariables("LOADFORECAST_");
        }
        catch (InvalidDataException cause)
        {
            throw new InputException($"{file} is not valid JSON. Mend it, or start again from appsettings.template.json.", cause);
        }

        builder.Bind<WorkerSettings>(
            "Worker",
            worker => worker.TrainingSlots is >= 0 and <= 1024,
            "TrainingSlots, from 0 to 1024"
        );
        SiteSettings site = builder.Bind<SiteSettings>(
            "Site",
            each => each.IsValid(),
            "PublicUrl (such as https://forecast.example, with no path), TrustedProxies (a list of addresses or networks) and SignInsPerMinute, above 0"
        );
        builder.Bind<MailSettings>(
            "Mail",
            mail => mail.IsValid() && (mail.Host == "" || site.PublicUrl != ""),
            "Host, Port, Security, User, Password and From. With a Host, From must be an e-mail address and Site:PublicUrl must be set"
        );
        builder.Bind<ApiSettings>("Api", api => api.RequestsPerMinute > 0, "RequestsPerMinute, above 0");
        builder.Bind<UploadSettings>("Uploads", uploads => uploads.MaxMegabytes > 0, "MaxMegabytes, above 0");
        return (
            site,
            builder.Bind<SingleSignOnSettings>(
                "SingleSignOn",
                provider => provider.IsValid(),
                "Authority, ClientId, ClientSecret and Label. With an Authority, it must be an https address and ClientId must be set"
            )
        );
    }

    private static T Bind<T>(this WebApplicationBuilder builder, string name, Func<T, bool> isValid, string allowed)
        where T : class, new()
    {
        IConfigurationSection section = builder.Configuration.GetSection(name);
        string message = $"The settings under {name} are wrong. That section takes only {allowed}.";
        try
        {
            T settings = section.Get<T>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new T();
            builder.Services.Configure<T>(isValid(settings) ? section : throw new InputException(message));
            return settings;
        }
        catch (InvalidOperationException cause)
        {
            throw new InputException(message, cause);
        }
    }
}
