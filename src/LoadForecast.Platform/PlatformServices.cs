using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Customers;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Operations;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Retention;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace LoadForecast.Platform;

public static class PlatformServices
{
    public static IServiceCollection AddPlatform(this IServiceCollection services, Database database, ModelCatalogue catalogue)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(database).AddSingleton(catalogue);
        services.AddSingleton<TenantDirectory>().AddSingleton<PortfolioStore>().AddSingleton<UploadInbox>();
        services
            .AddSingleton<WeatherStore>()
            .AddSingleton<QualityReview>()
            .AddSingleton<SuspectAlert>()
            .AddSingleton<ContractStore>();
        services.AddSingleton<MeterStore>().AddSingleton<GroupingStore>().AddSingleton<RecordingStore>();
        services.AddSingleton<OutlookStore>().AddSingleton<HedgeStore>().AddSingleton<OutlookDownloads>();
        services.AddSingleton<ProgrammeStore>().AddSingleton<CandidateLookup>().AddSingleton<CandidateDecisions>();
        services
            .AddSingleton<EventResults>()
            .AddSingleton<EventEditor>()
            .AddSingleton<EventDownloads>()
            .AddSingleton<PeakForecasts>()
            .AddSingleton<ProgrammeDownloads>();
        services.AddSingleton<PortfolioJobs>().AddSingleton<PortfolioLoader>().AddSingleton<Visibility>();
        services.AddSingleton<RunPlanner>().AddSingleton<RunLauncher>();
        services.AddSingleton<RunReports>().AddSingleton<RunMeters>().AddSingleton<RunDownloads>();
        services.AddSingleton<UploadReview>().AddSingleton<DataHistory>().AddSingleton<DataExports>().AddSingleton<LayoutStore>();
        services
            .AddSingleton<ModelRegistry>()
            .AddSingleton<Promotions>()
            .AddSingleton<PromotionSteps>()
            .AddSingleton<RetentionStore>();
        services.AddSingleton<LiveForecasts>().AddSingleton<ForecastDownloads>().AddSingleton<LiveScheduler>();
        services.AddSingleton<ComingWeeks>().AddSingleton<MarketStore>().AddSingleton<LiveWorth>();
        services.AddSingleton<ConnectionStore>().AddSingleton<ConnectionEditor>().AddSingleton<ConnectionTester>();
        services.AddSingleton<ConnectionScheduler>().AddSingleton<ConnectionRunner>().AddSingleton<ConnectionWatch>();
        services.AddSingleton<Collector>().AddSingleton<Courier>().AddSingleton<Parcels>().AddSingleton<ConnectionFaults>();
        services.TryAddSingleton<AddressGuard>();
        services.AddSingleton<Transports>().AddSingleton<QuickStartGuide>();
        services.AddSingleton<OpenMeteoClient>().AddSingleton<WeatherFeed>().AddSingleton<Towns>();
        services.AddSingleton<Gate>().AddSingleton<GateScheduler>();
        services.AddSingleton<NominationStore>().AddSingleton<NominationEditor>().AddSingleton<NominationFiles>();
        services.AddSingleton<LiveMonitor>().AddSingleton<Alerts>().AddSingleton<AlertMail>();
        services.AddSingleton<AuditTrail>().AddSingleton<Mailer>().AddSingleton<KeyRing>().AddSingleton<JobStore>();
        services.AddSingleton<AuditLog>().AddSingleton<TenantRemoval>().AddSingleton<TenantExport>().AddSingleton<MeterEraser>();
        services
            .AddSingleton<Staff>()
            .AddSingleton<Invitations>()
            .AddSingleton<PasswordResets>()
            .AddSingleton<Access>()
            .AddScoped<LinkActions>();
        services.AddSingleton<Sessions>().AddSingleton<StoredSecrets>().AddSingleton<LinkMail>();
        services.AddSingleton<JobSignal>().AddSingleton<JobLedger>().AddSingleton<JobOutbox>().AddSingleton<WorkerRoll>();
        services.AddSingleton<JobWatcher>();
        services.AddSingleton<OperationsBoard>().AddSingleton<JobRetries>();

        // Identity finds a user before any tenant is known, and this is the context that it uses.
        services.AddScoped(_ => database.OpenWithoutTenant());
        services
            .AddIdentityCore<User>(identity =>
            {
                identity.User = new() { RequireUniqueEmail = true, AllowedUserNameCharacters = "" };
                identity.Password = new()
                {
                    RequiredLength = 12,
                    RequiredUniqueChars = 5,
                    RequireLowercase = false,
                    RequireDigit = false,
                    RequireUppercase = false,
                    RequireNonAlphanumeric = false,
                };
            })
            .AddErrorDescriber<AccountErrors>()
            .AddPasswordValidator<ObviousPasswords>()
            .AddTokenProvider<Authenticators>(TokenOptions.DefaultAuthenticatorProvider)
            .AddUserStore<AccountStore>()
            .AddClaimsPrincipalFactory<UserClaims>();
        return services;
    }
}
