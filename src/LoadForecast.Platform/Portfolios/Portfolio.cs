using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Portfolios;

/// <summary>A tenant's set of meters with one time zone and one interval. Its data is its latest <see cref="Readings.DataVersion"/>.</summary>
public sealed class Portfolio : TenantOwned
{
    public const int LongestName = 100;

    [MaxLength(LongestName)]
    public required string Name { get; set; }

    /// <summary>The databases differ on whether case matters, so uniqueness rests on this copy.</summary>
    [MaxLength(LongestName)]
    public required string NormalisedName { get; set; }

    [MaxLength(64)]
    public required string TimeZone { get; init; }

    /// <summary>The code of the region whose public holidays are added to the uploaded ones, if any.</summary>
    [MaxLength(Core.Time.HolidayRegion.LongestCode)]
    public string? HolidayRegion { get; set; }

    /// <summary>The local time by which it must nominate the next day, or null if nobody has said.</summary>
    public TimeOnly? GateClosure { get; set; }

    /// <summary>Its <see cref="MarketTerms"/>, or null for the defaults.</summary>
    public byte[]? Market { get; set; }

    /// <summary>Whether somebody has chosen between import and net load. Until then, files that hold export raise the question.</summary>
    public bool IsChannelChosen { get; set; }

    /// <summary>Whether any of its weather is from Open-Meteo, whose licence asks for a credit.</summary>
    public bool HasFetchedWeather { get; set; }

    /// <summary>Whether its meters were made up by the sample generator.</summary>
    public bool IsSynthetic { get; init; }

    /// <summary>How many model versions it has ever had.</summary>
    public int ModelVersions { get; init; }

    public required DateTime CreatedAt { get; init; }

    public Stamp NameStamp => Stamp.Of(new { Name });

    public Stamp RegionStamp => Stamp.Of(new { HolidayRegion });

    public Stamp GateClosureStamp => Stamp.Of(new { GateClosure });

    public MarketTerms ReadMarket() => MarketTerms.Load(Market);
}
