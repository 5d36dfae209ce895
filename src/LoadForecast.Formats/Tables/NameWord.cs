namespace LoadForecast.Formats.Tables;

/// <summary>The words that tell the name of a site from a quantity: "Wind Lane School" from "Wind speed".</summary>
internal enum NameWord
{
    /// <summary>Stands for another quantity or for a tariff, but is found in names too.</summary>
    Namesake,

    /// <summary>Makes a name of the word before it.</summary>
    Place,

    /// <summary>Says more about a quantity, and names no site.</summary>
    Qualifier,
}
