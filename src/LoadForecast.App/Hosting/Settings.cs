using LoadForecast.Core;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Api;
using LoadForecast.Worker;

namespace LoadForecast.App.Hosting;

internal static class Settings
{
    /// <summary>Reads <c>appsettings.json</c> in the home folder, then <c>LOADFORECAST_</c> variables. A wrong setting stops the start.</summary>
    public static void AddSettings(this WebApplicationBuilder builder, HomeFolder home)
    {
        string file = home.PathOf("appsettings.json");
        try
        {
            builder
                .Configuration.AddInMemoryCollection(
                    new Dictionary<string, string?>
                    {
                        ["Logging:LogLevel:Default"] = "Warning",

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
        builder.Bind<MailSettings>(
            "Mail",
            mail => mail.IsValid(),
            "Host, Port, Security, User, Password, From and PortalUrl. With a Host, From must be an e-mail address and PortalUrl a full address"
        );
        builder.Bind<ApiSettings>("Api", api => api.RequestsPerMinute > 0, "RequestsPerMinute, above 0");
        builder.Bind<UploadSettings>("Uploads", uploads => uploads.MaxMegabytes > 0, "MaxMegabytes, above 0");
    }

    private static void Bind<T>(this WebApplicationBuilder builder, string name, Func<T, bool> isValid, string allowed)
        where T : class, new()
    {
        IConfigurationSection section = builder.Configuration.GetSection(name);
        string message = $"The settings under {name} are wrong. That section takes only {allowed}.";
        try
        {
            builder.Services.Configure<T>(
                isValid(section.Get<T>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new T())
                    ? section
                    : throw new InputException(message)
            );
        }
        catch (InvalidOperationException cause)
        {
            throw new InputException(message, cause);
        }
    }
}
