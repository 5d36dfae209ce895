namespace LoadForecast.Core.Readings;

/// <summary>Which of a portfolio's meters a backtest covers. Each part that is set narrows it further.</summary>
public sealed record MeterSelection
{
    private static readonly StoredFormat Format = new("selection of meters", "LFMS", 1);

    public static MeterSelection All { get; } = new();

    /// <summary>With <see cref="Value"/>, keeps the meters that have that value of this attribute.</summary>
    public string? Attribute { get; init; }

    public string? Value { get; init; }

    public IReadOnlyList<string>? Ids { get; init; }

    /// <summary>The size of a random sample, which the seed and the ids alone decide.</summary>
    public int? Sample { get; init; }

    public static MeterSelection Load(byte[] bytes) => Format.ReadJson<MeterSelection>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    public Meter[] Of(IReadOnlyList<Meter> meters, int seed)
    {
        if (Sample < 1)
        {
            throw new InputException($"A sample cannot have {Sample} meters. Give 1 or more.");
        }

        if (Ids?.Except(meters.Select(meter => meter.Id)).ToArray() is [string unknown, .. var more])
        {
            string others = more.Length > 0 ? $", nor {more.Length} more of those listed" : "";
            throw new InputException($"The portfolio has no meter {InputException.Quote(unknown)}{others}. Correct the list.");
        }

        Meter[] kept =
        [
            .. (Ids is null ? meters : meters.IntersectBy(Ids, meter => meter.Id))
                .Where(meter => Attribute is null || meter.Attributes.GetValueOrDefault(Attribute) == Value)
                .OrderBy(meter => Seeds.For(seed, meter.Id))
                .ThenBy(meter => meter.Id, StringComparer.Ordinal)
                .Take(Sample ?? int.MaxValue),
        ];
        return kept.Length > 0 ? kept : throw new InputException("No meter is selected. Choose at least one.");
    }

    public Dataset Of(Dataset data, int seed) =>
        this == All ? data : data.With(Of(Sample is null ? data.Customers : data.Meters, seed));

    public override string ToString() =>
        (
            Sample is { } size ? $"A sample of {size:N0}"
            : Ids is null ? "All"
            : $"{Ids.Count:N0} listed"
        ) + (Attribute is null ? "" : $" with {Attribute} = {Value}");
}
