using System.ComponentModel;
using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Accounts;
using LoadForecast.Portal.Api;
using LoadForecast.Worker;
using Microsoft.Extensions.Options;

namespace LoadForecast.App.Hosting;

/// <summary>From <c>appsettings.json</c> in the home folder, then <c>LOADFORECAST_</c> variables. A wrong one stops the start, by name.</summary>
internal sealed class Settings
{
    private readonly IConfiguration _all;
    private readonly Dictionary<string, Action<IServiceCollection>> _sections = new(StringComparer.OrdinalIgnoreCase);
    private readonly JobSettings _jobs;
    private readonly HomeFolder _home;
    private readonly string _embeddedFile;

    public Settings(HomeFolder home)
    {
        _home = home;
        _all = Read(home.PathOf("appsettings.json"));
        _embeddedFile = home.PathOf("loadforecast.db");
        Database = Bind<DatabaseSettings>(
            "Database",
            each => Enum.IsDefined(each.Provider),
            "ConnectionString and Provider, which is SqlServer or PostgreSql"
        );
        Broker = Bind<BrokerSettings>(
            "Broker",
            each => each.IsValid(),
            "Url (such as amqp://broker.example:5672, with no password in it), User and Password"
        );
        Worker = Bind<WorkerSettings>(
            "Worker",
            each => each is { TrainingSlots: >= 0 and <= 1024, Name.Length: <= WorkerNode.LongestName },
            $"TrainingSlots (0 to 1024), Device and Name (up to {WorkerNode.LongestName} characters)"
        );
        _jobs = Bind<JobSettings>(
            "Jobs",
            each => each is { SilenceSeconds: >= 5 and <= 3600, RetrySeconds: >= 1 and <= 3600 },
            "SilenceSeconds (5 to 3600) and RetrySeconds (1 to 3600)"
        );
        Site = Bind<SiteSettings>(
            "Site",
            each => each.IsValid(),
            $"PublicUrl (such as https://forecast.example, with no path), TrustedProxies (a list of addresses or networks), SignInsPerMinute (above 0) and SecretKey ({SecretKey.LeastLength} random characters or more)"
        );
        Bind<MailSettings>(
            "Mail",
            each => each.IsValid() && (each.Host == "" || Site.PublicUrl != ""),
            "Host, Port, Security, User, Password and From. With a Host, From must be an e-mail address and Site:PublicUrl must be set"
        );
        ConnectionLimits connections = Bind<ConnectionLimits>(
            "Connections",
            each => each.IsValid(),
            "Folder, AllowedNetworks (a list of addresses or networks) and TimeoutSeconds (1 to 600)"
        );
        connections.Folder = home.PathOf(connections.Folder);
        Weather = Bind<WeatherSettings>(
            "Weather",
            each => each.IsValid(),
            $"ForecastUrl, ArchiveUrl, PreviousRunsUrl and GeocodingUrl (each such as https://weather.example, with no query), ApiKey, and CallsPerMinute, CallsPerHour and CallsPerDay (0, or {CallLimits.LowestLimit} and more)"
        );
        Bind<ApiSettings>("Api", each => each.RequestsPerMinute > 0, "RequestsPerMinute, above 0");
        Bind<UploadSettings>("Uploads", each => each.MaxMegabytes > 0, "MaxMegabytes, above 0");
        SingleSignOn = Bind<SingleSignOnSettings>(
            "SingleSignOn",
            each => each.IsValid(),
            "Authority, ClientId, ClientSecret and Label. With an Authority, it must be an https address and ClientId must be set"
        );
        Telemetry = Bind<TelemetrySettings>(
            "Telemetry",
            each => each.IsValid(),
            "Endpoint (such as http://collector.example:4318) and Headers (key=value, with commas between)"
        );
        CheckTheRest();
    }

    public DatabaseSettings Database { get; }

    public BrokerSettings Broker { get; }

    public WorkerSettings Worker { get; }

    public SiteSettings Site { get; }

    public WeatherSettings Weather { get; }

    public SingleSignOnSettings SingleSignOn { get; }

    public TelemetrySettings Telemetry { get; }

    public bool HasDatabase => !Database.IsEmbedded() || File.Exists(_embeddedFile);

    /// <summary>Null with a database server.</summary>
    public string? EmbeddedFolder => Database.IsEmbedded() ? Path.GetDirectoryName(_embeddedFile) : null;

    public IConfiguration Logging => _all.GetSection("Logging");

    public Task<Database> OpenDatabaseAsync(CancellationToken cancellation) =>
        Database.OpenAsync(_embeddedFile, _jobs.LongestSilence(), cancellation);

    public SecretKey ReadSecretKey() => new(Site.SecretKey.Trim() is [_, ..] given ? given : SecretKeyFile.Read(_home));

    public void AddTo(IServiceCollection services)
    {
        foreach (Action<IServiceCollection> add in _sections.Values)
        {
            add(services);
        }
    }

    private static IConfigurationRoot Read(string file)
    {
        try
        {
            return new ConfigurationBuilder()
                .AddInMemoryCollection(
                    new Dictionary<string, string?>
                    {
                        ["Logging:LogLevel:Default"] = "Warning",

                        // Below this they log whole addresses, which may hold a link's secret or a meter's id.
                        ["Logging:LogLevel:Microsoft.AspNetCore"] = "Warning",

                        // The first warns at every start that the keys are not encrypted, not knowing that their store does that.
                        // The second logs a failed start with a stack trace, before the command says what is wrong.
                        ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
                        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
                    }
                )
                .AddJsonFile(file, optional: true)
                .AddEnvironmentVariables("LOADFORECAST_")
                .Build();
        }
        catch (InvalidDataException cause)
        {
            throw new InputException($"{file} is not valid JSON. Mend it, or start again from appsettings.template.json.", cause);
        }
    }

    private static bool Fits<T>(IConfigurationSection setting) =>
        TypeDescriptor.GetProperties(typeof(T)).Find(setting.Key, ignoreCase: true) is { } property
        && (
            setting.Value is null
            || !property.Converter.CanConvertFrom(typeof(string))
            || Converts(property.Converter, setting.Value)
        );

    private static bool Converts(TypeConverter converter, string text)
    {
        try
        {
            converter.ConvertFromInvariantString(text);
            return true;
        }
        catch (Exception cause) when (cause is ArgumentException or FormatException)
        {
            return false;
        }
    }

    private T Bind<T>(string name, Func<T, bool> isValid, string allowed)
        where T : class, new()
    {
        IConfigurationSection section = _all.GetSection(name);
        InputException Wrong(string what) => new($"{what} wrong. That section takes only {allowed}.");

        if (section.GetChildren().FirstOrDefault(setting => !Fits<T>(setting)) is { } misfit)
        {
            throw Wrong($"The setting {InputException.Printable(misfit.Path)} is");
        }

        T? settings;
        try
        {
            settings = section.Get<T>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new T();
        }
        catch (InvalidOperationException)
        {
            settings = null;
        }

        _sections[name] = services => services.AddSingleton(Options.Create(settings!));
        return settings is not null && isValid(settings) ? settings : throw Wrong($"The settings under {name} are");
    }

    private void CheckTheRest()
    {
        // Variables with no section, such as the tests' LOADFORECAST_SHARED, are not settings.
        if (
            _all.GetChildren()
                .FirstOrDefault(each =>
                    each.Value is null
                    && !_sections.ContainsKey(each.Key)
                    && !each.Key.Equals("Logging", StringComparison.OrdinalIgnoreCase)
                ) is
            { } unknown
        )
        {
            throw new InputException(
                $"There are no settings under {InputException.Quote(unknown.Key)}. The sections are {string.Join(", ", _sections.Keys)} and Logging."
            );
        }

        if (
            Logging
                .GetSection("LogLevel")
                .GetChildren()
                .FirstOrDefault(each => !Enum.TryParse<LogLevel>(each.Value, ignoreCase: true, out _)) is
            { } level
        )
        {
            throw new InputException(
                $"The setting {InputException.Printable(level.Path)} is wrong. Give one of {string.Join(", ", Enum.GetNames<LogLevel>())}."
            );
        }
    }
}
