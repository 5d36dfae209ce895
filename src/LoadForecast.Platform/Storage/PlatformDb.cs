using System.Linq.Expressions;
using System.Text.Json;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Retention;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Upgrades;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Platform.Storage;

/// <summary>The database as one tenant sees it. A filter guards every read and a check guards every save.</summary>
public sealed class PlatformDb(DbContextOptions<PlatformDb> options, Guid? tenantId) : IdentityUserContext<User, Guid>(options)
{
    public Guid? TenantId => tenantId;

    public DbSet<Tenant> Tenants => Set<Tenant>();

    public DbSet<Portfolio> Portfolios => Set<Portfolio>();

    public DbSet<Upload> Uploads => Set<Upload>();

    public DbSet<UploadPreview> UploadPreviews => Set<UploadPreview>();

    public DbSet<RememberedMapping> Mappings => Set<RememberedMapping>();

    public DbSet<SavedLayout> Layouts => Set<SavedLayout>();

    public DbSet<DataVersion> DataVersions => Set<DataVersion>();

    public DbSet<Segment> Segments => Set<Segment>();

    public DbSet<RosterEntry> RosterEntries => Set<RosterEntry>();

    public DbSet<SettledPart> SettledParts => Set<SettledPart>();

    public DbSet<ReadingBlock> ReadingBlocks => Set<ReadingBlock>();

    public DbSet<ContextBlock> ContextBlocks => Set<ContextBlock>();

    public DbSet<PortfolioSummary> PortfolioSummaries => Set<PortfolioSummary>();

    public DbSet<SummaryContent> SummaryContents => Set<SummaryContent>();

    public DbSet<MeterSummary> MeterSummaries => Set<MeterSummary>();

    public DbSet<SuspectReport> SuspectReports => Set<SuspectReport>();

    public DbSet<Ruling> Rulings => Set<Ruling>();

    public DbSet<SavedGrouping> Groupings => Set<SavedGrouping>();

    public DbSet<GroupingContent> GroupingContents => Set<GroupingContent>();

    public DbSet<Programme> Programmes => Set<Programme>();

    public DbSet<ProgrammeRanking> Rankings => Set<ProgrammeRanking>();

    public DbSet<RankedCandidate> Candidates => Set<RankedCandidate>();

    public DbSet<Decision> Decisions => Set<Decision>();

    public DbSet<HistoryEntry> CandidateHistory => Set<HistoryEntry>();

    public DbSet<ResponseEvent> ResponseEvents => Set<ResponseEvent>();

    public DbSet<Participation> Participations => Set<Participation>();

    public DbSet<EarlierResult> EarlierResults => Set<EarlierResult>();

    public DbSet<EarlierReduction> EarlierReductions => Set<EarlierReduction>();

    public DbSet<IssuedOutlook> Outlooks => Set<IssuedOutlook>();

    public DbSet<OutlookContent> OutlookContents => Set<OutlookContent>();

    public DbSet<HedgeBlock> Hedges => Set<HedgeBlock>();

    public DbSet<Recording> Recordings => Set<Recording>();

    public DbSet<RecordingBlock> RecordingBlocks => Set<RecordingBlock>();

    public DbSet<FileChunk> FileChunks => Set<FileChunk>();

    public DbSet<Job> Jobs => Set<Job>();

    public DbSet<JobNote> JobNotes => Set<JobNote>();

    public DbSet<Run> Runs => Set<Run>();

    public DbSet<RunEntry> RunEntries => Set<RunEntry>();

    public DbSet<BacktestBlock> BacktestBlocks => Set<BacktestBlock>();

    public DbSet<AnalysisBlock> AnalysisBlocks => Set<AnalysisBlock>();

    public DbSet<MeterResult> MeterResults => Set<MeterResult>();

    public DbSet<ModelVersion> ModelVersions => Set<ModelVersion>();

    public DbSet<Deployment> Deployments => Set<Deployment>();

    public DbSet<Refit> Refits => Set<Refit>();

    public DbSet<ForecastOrder> ForecastOrders => Set<ForecastOrder>();

    public DbSet<IssuedForecast> IssuedForecasts => Set<IssuedForecast>();

    public DbSet<ForecastBlock> ForecastBlocks => Set<ForecastBlock>();

    public DbSet<KeptState> KeptStates => Set<KeptState>();

    public DbSet<ForecastScore> ForecastScores => Set<ForecastScore>();

    public DbSet<Nomination> Nominations => Set<Nomination>();

    public DbSet<NominationDraft> NominationDrafts => Set<NominationDraft>();

    public DbSet<NominationOverride> Overrides => Set<NominationOverride>();

    public DbSet<MarketBlock> MarketBlocks => Set<MarketBlock>();

    public DbSet<Alert> Alerts => Set<Alert>();

    public DbSet<Connection> Connections => Set<Connection>();

    public DbSet<ConnectionSecret> ConnectionSecrets => Set<ConnectionSecret>();

    public DbSet<ConnectionRun> ConnectionRuns => Set<ConnectionRun>();

    public DbSet<CollectedFile> CollectedFiles => Set<CollectedFile>();

    public DbSet<Delivery> Deliveries => Set<Delivery>();

    public DbSet<WeatherCall> WeatherCalls => Set<WeatherCall>();

    public DbSet<QuickStart> QuickStarts => Set<QuickStart>();

    public DbSet<RetentionPolicy> RetentionPolicies => Set<RetentionPolicy>();

    public DbSet<AuditEntry> AuditEntries => Set<AuditEntry>();

    public DbSet<PlatformAuditEntry> PlatformAuditEntries => Set<PlatformAuditEntry>();

    public DbSet<AccountLink> AccountLinks => Set<AccountLink>();

    public DbSet<Session> Sessions => Set<Session>();

    public DbSet<Erasure> Erasures => Set<Erasure>();

    public DbSet<ApiKey> ApiKeys => Set<ApiKey>();

    public DbSet<CookieKey> CookieKeys => Set<CookieKey>();

    public DbSet<WorkerNode> Workers => Set<WorkerNode>();

    public async Task<T> GetAsync<T>(Guid id, CancellationToken cancellation)
        where T : TenantOwned =>
        await Set<T>().SingleOrDefaultAsync(row => row.Id == id, cancellation)
        ?? throw new NotFoundException(JsonNamingPolicy.KebabCaseLower.ConvertName(typeof(T).Name).Replace('-', ' '));

    public override int SaveChanges(bool acceptAllChangesOnSuccess)
    {
        GuardWrites();
        return base.SaveChanges(acceptAllChangesOnSuccess);
    }

    public override Task<int> SaveChangesAsync(bool acceptAllChangesOnSuccess, CancellationToken cancellationToken = default)
    {
        GuardWrites();
        return base.SaveChangesAsync(acceptAllChangesOnSuccess, cancellationToken);
    }

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Conventions.Replace<ForeignKeyIndexConvention>(services => new NoTenantIndexes(
            services.GetRequiredService<ProviderConventionSetBuilderDependencies>()
        ));
        configurationBuilder.Properties<Enum>().HaveConversion<string>().HaveMaxLength(20);
        configurationBuilder.Properties<Horizon>().HaveConversion<HorizonConverter>().HaveMaxLength(20);
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
    }

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        Owned<Portfolio>(builder).HasIndex(portfolio => new { portfolio.TenantId, portfolio.NormalisedName }).IsUnique();
        ChildOf<Portfolio, Upload>(builder, upload => upload.PortfolioId);
        ChildOf<Portfolio, DataVersion>(builder, version => version.PortfolioId)
            .HasIndex(version => new { version.PortfolioId, version.Number })
            .IsUnique();
        ChildOf<Portfolio, ReadingBlock>(builder, block => block.PortfolioId)
            .HasIndex(block => new
            {
                block.PortfolioId,
                block.MeterId,
                block.Month,
            });
        builder
            .Entity<DataVersion>()
            .HasIndex(version => new
            {
                version.PortfolioId,
                version.JobId,
                version.Attempt,
            });
        ChildOf<Portfolio, Segment>(builder, segment => segment.PortfolioId)
            .HasIndex(segment => new
            {
                segment.PortfolioId,
                segment.Bundle,
                segment.Month,
                segment.TenantId,
                segment.FirstVersion,
                segment.LastVersion,
                segment.JobId,
                segment.Attempt,
            });
        ChildOf<Portfolio, RosterEntry>(builder, entry => entry.PortfolioId)
            .HasIndex(entry => new { entry.PortfolioId, entry.MeterId });
        ChildOf<Portfolio, SettledPart>(builder, part => part.PortfolioId)
            .HasIndex(part => new { part.PortfolioId, part.Partition });
        ChildOf<DataVersion, ContextBlock>(builder, block => block.VersionId);
        ChildOf<Upload, UploadPreview>(builder, preview => preview.UploadId);
        ChildOf<Portfolio, RememberedMapping>(builder, mapping => mapping.PortfolioId)
            .HasIndex(mapping => new { mapping.PortfolioId, mapping.Layout })
            .IsUnique();
        Owned<SavedLayout>(builder).HasIndex(layout => new { layout.TenantId, layout.NormalisedName }).IsUnique();
        ChildOf<Portfolio, PortfolioSummary>(builder, summary => summary.PortfolioId)
            .HasQueryFilter(Staged.Filter, summary => !summary.IsStaged);
        ChildOf<PortfolioSummary, SummaryContent>(builder, content => content.SummaryId);
        ChildOf<PortfolioSummary, SuspectReport>(builder, report => report.SummaryId);
        ChildOf<Portfolio, Ruling>(builder, ruling => ruling.PortfolioId);
        ChildOf<PortfolioSummary, MeterSummary>(builder, meter => meter.SummaryId)
            .HasIndex(meter => new { meter.SummaryId, meter.Position });
        ChildOf<Portfolio, SavedGrouping>(builder, grouping => grouping.PortfolioId)
            .HasIndex(grouping => new { grouping.PortfolioId, grouping.NormalisedName })
            .IsUnique();
        ChildOf<SavedGrouping, GroupingContent>(builder, content => content.GroupingId);
        ChildOf<Portfolio, Programme>(builder, programme => programme.PortfolioId);
        ChildOf<Programme, ProgrammeRanking>(builder, ranking => ranking.ProgrammeId)
            .HasIndex(ranking => ranking.ProgrammeId)
            .IsUnique();
        ChildOf<ProgrammeRanking, RankingOffers>(builder, offers => offers.RankingId);
        ChildOf<Programme, RankedCandidate>(builder, candidate => candidate.ProgrammeId)
            .HasIndex(candidate => new { candidate.ProgrammeId, candidate.MeterId });
        ChildOf<Programme, Decision>(builder, decision => decision.ProgrammeId)
            .HasIndex(decision => new { decision.ProgrammeId, decision.MeterId })
            .IsUnique();
        ChildOf<Programme, HistoryEntry>(builder, entry => entry.ProgrammeId)
            .HasIndex(entry => new { entry.ProgrammeId, entry.MeterId });
        ChildOf<Programme, ResponseEvent>(builder, called => called.ProgrammeId);
        ChildOf<ResponseEvent, Participation>(builder, part => part.EventId)
            .HasIndex(part => new { part.PortfolioId, part.MeterId });
        ChildOf<ResponseEvent, EarlierResult>(builder, result => result.EventId);
        ChildOf<EarlierResult, EarlierReduction>(builder, part => part.ResultId)
            .HasIndex(part => new { part.PortfolioId, part.MeterId });
        ChildOf<Portfolio, IssuedOutlook>(builder, outlook => outlook.PortfolioId);
        ChildOf<IssuedOutlook, OutlookContent>(builder, content => content.OutlookId);
        ChildOf<Portfolio, HedgeBlock>(builder, block => block.PortfolioId);

        Owned<Recording>(builder).HasIndex(recording => new { recording.TenantId, recording.CreatedAt });
        ChildOf<Recording, RecordingBlock>(builder, block => block.RecordingId)
            .HasIndex(block => new { block.RecordingId, block.Channel })
            .IsUnique();
        Owned<FileChunk>(builder).HasIndex(chunk => new { chunk.FileId, chunk.Position }).IsUnique();
        Owned<Job>(builder).HasIndex(job => new { job.ChainId, job.Stage });
        builder.Entity<Job>().HasQueryFilter(Staged.Filter, job => job.LeadId == null).HasIndex(job => job.LeadId);
        ChildOf<Job, JobNote>(builder, note => note.JobId)
            .HasIndex(note => new
            {
                note.JobId,
                note.Name,
                note.Position,
            });
        builder.Entity<Job>().HasIndex(job => new { job.TenantId, job.FinishedAt });
        builder.Entity<Job>().HasIndex(job => job.State);
        builder.Entity<Job>().HasIndex(job => job.SubjectId);
        ChildOf<Portfolio, Run>(builder, run => run.PortfolioId);
        ChildOf<Run, RunEntry>(builder, entry => entry.RunId);
        ChildOf<RunEntry, BacktestBlock>(builder, block => block.EntryId).HasIndex(block => new { block.EntryId, block.MeterId });
        ChildOf<RunEntry, AnalysisBlock>(builder, block => block.EntryId);
        ChildOf<RunEntry, MeterResult>(builder, result => result.EntryId)
            .HasIndex(result => new { result.EntryId, result.MeterId });
        AddLiveUse(builder);
        AddDesk(builder);
        AddConnections(builder);
        AddAdministration(builder);
    }

    private void AddAdministration(ModelBuilder builder)
    {
        builder
            .Entity<Tenant>()
            .ComplexProperty(tenant => tenant.Quota, _ => { })
            .HasIndex(tenant => tenant.NormalisedName)
            .IsUnique();
        builder.Entity<User>().HasOne<Tenant>().WithMany().HasForeignKey(user => user.TenantId).OnDelete(DeleteBehavior.Restrict);
        builder
            .Entity<AccountLink>()
            .HasOne<Tenant>()
            .WithMany()
            .HasForeignKey(link => link.TenantId)
            .OnDelete(DeleteBehavior.Restrict);
        builder.Entity<AccountLink>().HasIndex(link => link.Hash).IsUnique();
        builder.Entity<Session>().HasOne<User>().WithMany().HasForeignKey(session => session.UserId);
        Owned<ApiKey>(builder).HasIndex(key => key.Hash).IsUnique();
        Owned<AuditEntry>(builder).HasIndex(entry => new { entry.TenantId, entry.At });
        ChildOf<Portfolio, Erasure>(builder, erasure => erasure.PortfolioId);
        builder.Entity<CookieKey>().HasKey(key => key.Number);
        builder.Entity<CookieKey>().Property(key => key.Number).ValueGeneratedNever();

        // Identity's own keys would be longer than SQL Server allows.
        builder.Entity<IdentityUserLogin<Guid>>().Property(login => login.LoginProvider).HasMaxLength(190);
        builder.Entity<IdentityUserLogin<Guid>>().Property(login => login.ProviderKey).HasMaxLength(255);
        builder.Entity<IdentityUserToken<Guid>>().Property(token => token.LoginProvider).HasMaxLength(190);
        builder.Entity<IdentityUserToken<Guid>>().Property(token => token.Name).HasMaxLength(190);
    }

    private void AddLiveUse(ModelBuilder builder)
    {
        ChildOf<Portfolio, ModelVersion>(builder, version => version.PortfolioId).HasIndex(version => version.EntryId).IsUnique();
        ChildOf<ModelVersion, KeptState>(builder, state => state.VersionId)
            .HasQueryFilter(Staged.Filter, state => !state.IsStaged);
        ChildOf<Portfolio, Deployment>(builder, deployment => deployment.PortfolioId)
            .ComplexProperty(deployment => deployment.Settings, _ => { })
            .HasIndex(deployment => new { deployment.PortfolioId, deployment.Horizon })
            .IsUnique();
        ChildOf<Deployment, Refit>(builder, refit => refit.DeploymentId);
        ChildOf<Deployment, ForecastOrder>(builder, order => order.DeploymentId);
        ChildOf<Deployment, IssuedForecast>(builder, forecast => forecast.DeploymentId)
            .HasQueryFilter(Staged.Filter, forecast => !forecast.IsStaged)
            .HasIndex(forecast => new { forecast.DeploymentId, forecast.Origin });
        ChildOf<IssuedForecast, ForecastBlock>(builder, block => block.ForecastId)
            .HasIndex(block => new { block.ForecastId, block.Position });
        ChildOf<IssuedForecast, ForecastScore>(builder, score => score.ForecastId).HasIndex(score => score.ForecastId).IsUnique();
        ChildOf<Deployment, Alert>(builder, alert => alert.DeploymentId);
        ChildOf<Portfolio, RetentionPolicy>(builder, policy => policy.PortfolioId)
            .HasIndex(policy => policy.PortfolioId)
            .IsUnique();
    }

    private void AddConnections(ModelBuilder builder)
    {
        ChildOf<Portfolio, Connection>(builder, connection => connection.PortfolioId);
        ChildOf<Connection, ConnectionSecret>(builder, secret => secret.ConnectionId);
        ChildOf<Connection, ConnectionRun>(builder, run => run.ConnectionId);
        ChildOf<Connection, CollectedFile>(builder, file => file.ConnectionId);
        ChildOf<Connection, Delivery>(builder, delivery => delivery.ConnectionId)
            .HasIndex(delivery => new { delivery.ConnectionId, delivery.NextTryAt });
        builder.Entity<Delivery>().HasIndex(delivery => delivery.SubjectId);
        builder.Entity<Upload>().HasIndex(upload => new { upload.ConnectionId, upload.CreatedAt });
        builder.Entity<Alert>().HasIndex(alert => alert.ConnectionId);
        Owned<WeatherCall>(builder).HasIndex(call => call.At);
        ChildOf<Portfolio, QuickStart>(builder, start => start.PortfolioId);
    }

    private void AddDesk(ModelBuilder builder)
    {
        ChildOf<Deployment, Nomination>(builder, day => day.DeploymentId)
            .HasIndex(day => new { day.DeploymentId, day.Day })
            .IsUnique();
        ChildOf<Deployment, NominationDraft>(builder, draft => draft.DeploymentId)
            .HasIndex(draft => new { draft.PortfolioId, draft.Day });
        ChildOf<Portfolio, NominationOverride>(builder, entered => entered.PortfolioId);
        ChildOf<Upload, MarketBlock>(builder, block => block.UploadId).HasIndex(block => new { block.PortfolioId, block.Until });
    }

    private EntityTypeBuilder<T> Owned<T>(ModelBuilder builder)
        where T : TenantOwned
    {
        EntityTypeBuilder<T> entity = builder.Entity<T>().HasQueryFilter("tenant", row => row.TenantId == TenantId);
        entity.HasOne<Tenant>().WithMany().HasForeignKey(row => row.TenantId).OnDelete(DeleteBehavior.Restrict);
        entity.Property(row => row.Id).ValueGeneratedNever();

        // This puts the tenant into the WHERE of every update and delete, so a forged row with another tenant's id finds nothing.
        entity.Property(row => row.TenantId).IsConcurrencyToken();
        return entity;
    }

    private EntityTypeBuilder<T> ChildOf<TParent, T>(ModelBuilder builder, Expression<Func<T, object?>> parentId)
        where TParent : TenantOwned
        where T : TenantOwned
    {
        EntityTypeBuilder<T> entity = Owned<T>(builder);
        entity.HasOne<TParent>().WithMany().HasForeignKey(parentId).OnDelete(DeleteBehavior.Cascade);
        return entity;
    }

    private void GuardWrites()
    {
        if (
            ChangeTracker
                .Entries()
                .Any(entry =>
                    entry is { Entity: AuditEntry or PlatformAuditEntry, State: EntityState.Modified or EntityState.Deleted }
                )
        )
        {
            throw new InvalidOperationException("The audit log is only ever added to.");
        }

        if (
            ChangeTracker
                .Entries<Nomination>()
                .Any(entry =>
                    entry.State is EntityState.Modified or EntityState.Deleted
                    && entry.Property(row => row.LockedAt).OriginalValue is not null
                )
        )
        {
            throw new InvalidOperationException("A locked nomination never changes.");
        }

        foreach (
            EntityEntry<TenantOwned> entry in ChangeTracker
                .Entries<TenantOwned>()
                .Where(entry => entry.State != EntityState.Unchanged)
        )
        {
            if (entry is { State: EntityState.Added } && entry.Entity.TenantId == Guid.Empty)
            {
                entry.Entity.TenantId = tenantId ?? Guid.Empty;
            }

            if (
                entry.Entity.TenantId != tenantId
                || (entry.State != EntityState.Added && entry.Property(row => row.TenantId).OriginalValue != tenantId)
            )
            {
                throw new InvalidOperationException($"A {entry.Metadata.ClrType.Name} can be written only by its own tenant.");
            }
        }
    }

    private sealed class UtcConverter()
        : ValueConverter<DateTime, DateTime>(
            time => DateTime.SpecifyKind(time, DateTimeKind.Utc),
            time => DateTime.SpecifyKind(time, DateTimeKind.Utc)
        );
}
