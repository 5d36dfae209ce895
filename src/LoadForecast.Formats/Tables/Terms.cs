namespace LoadForecast.Formats.Tables;

/// <summary>What the words of a heading or label are about. <c>vocabulary.json</c> has the words for each.</summary>
[Flags]
internal enum Terms : long
{
    None = 0,
    SupplyPoint = 1L << 0,
    Meter = 1L << 1,
    Customer = 1L << 2,
    Id = 1L << 3,
    Time = 1L << 4,
    Start = 1L << 5,
    End = 1L << 6,
    Revision = 1L << 7,
    Slot = 1L << 8,
    Year = 1L << 9,
    Month = 1L << 10,
    Day = 1L << 11,
    Hour = 1L << 12,
    Minute = 1L << 13,
    Zone = 1L << 14,
    Duration = 1L << 15,
    Value = 1L << 16,

    /// <summary>What the customer used, which is import unless another column says that it is.</summary>
    Consumption = 1L << 17,
    Import = 1L << 18,
    Export = 1L << 19,
    Generation = 1L << 20,
    Net = 1L << 21,

    /// <summary>A part of the consumption that adds to the others: a tariff, a phase or a circuit.</summary>
    Part = 1L << 22,
    Total = 1L << 23,
    Cumulative = 1L << 24,
    Register = 1L << 25,
    Direction = 1L << 26,
    Unit = 1L << 27,
    Status = 1L << 28,
    Estimated = 1L << 29,
    Actual = 1L << 30,
    NoData = 1L << 31,

    /// <summary>A quantity that is not active electrical energy.</summary>
    Other = 1L << 32,
    Remark = 1L << 33,
    Filler = 1L << 34,
    Temperature = 1L << 35,
    Humidity = 1L << 36,
    Wind = 1L << 37,
    Sunshine = 1L << 38,

    /// <summary>Turns a weather measure into another: dew point, gusts, the day's highest.</summary>
    Derived = 1L << 39,
    Cloud = 1L << 40,

    AnyMeter = SupplyPoint | Meter | Customer | Id,
    AnyChannel = Import | Export | Generation | Net,
    AnyEnergy = Value | Consumption | AnyChannel,
    AnyWeather = Temperature | Humidity | Wind | Sunshine | Cloud,
}
