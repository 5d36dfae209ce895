using LoadForecast.Formats.Files;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using NodaTime;

namespace LoadForecast.Platform.Connections;

/// <summary>What a delivery holds: a file, or an alert.</summary>
internal sealed record Parcel(Delivery Delivery, Portfolio Portfolio, Download? File, Alert? Alert = null)
{
    /// <summary>With the delivery's id, so that another try replaces the file and nothing else does.</summary>
    public string FileName =>
        $"{Path.GetFileNameWithoutExtension(File!.FileName)}-{Delivery.Id:N}{Path.GetExtension(File.FileName)}";

    /// <summary>The file, written out first, so that a receiver is sent all of it or nothing.</summary>
    public async Task<FileStream> OpenAsync(CancellationToken cancellation)
    {
        FileStream copy = TemporaryFile.Create();
        try
        {
            await File!.WriteAsync(copy, cancellation);
            copy.Position = 0;
            return copy;
        }
        catch
        {
            await copy.DisposeAsync();
            throw;
        }
    }
}

/// <summary>Makes a delivery's content. Locked nominations and issued forecasts never change, so each try gives the same.</summary>
public sealed class Parcels(NominationFiles nominations, ForecastDownloads forecasts)
{
    internal async Task<Parcel> PackAsync(PlatformDb db, Connection connection, Delivery delivery, CancellationToken cancellation)
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(connection.PortfolioId, cancellation);
        ConnectionSettings settings = connection.ReadSettings();
        var caller = Caller.Automatic(connection.TenantId);
        switch (delivery.Kind)
        {
            case DeliveryKind.Nomination:
                Nomination locked = await db.GetAsync<Nomination>(delivery.SubjectId, cancellation);
                string file = settings.NominationFile ?? NominationFiles.CsvFile;
                return new Parcel(
                    delivery,
                    portfolio,
                    await nominations.OpenAsync(
                        caller,
                        locked.DeploymentId,
                        LocalDate.FromDateOnly(locked.Day),
                        file,
                        new FileTerms(),
                        cancellation
                    )
                );
            case DeliveryKind.Forecast:
                Download forecast = await forecasts.OpenAsync(caller, delivery.SubjectId, settings.ForecastFile!, cancellation);
                return new Parcel(
                    delivery,
                    portfolio,
                    forecast with
                    {
                        FileName = $"{Download.Slug(portfolio.Name)}-forecast-{forecast.FileName}",
                    }
                );
            default:
                return new Parcel(delivery, portfolio, File: null, await db.GetAsync<Alert>(delivery.SubjectId, cancellation));
        }
    }
}
