using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Response;

/// <summary>What the calendar and the weather alone make of a load, and its parts, in its standard deviations.</summary>
internal readonly record struct Expected(float Load, float Heating, float Cooling, float Sun, float Wind);

/// <summary>
/// How one load responds to the calendar and the weather. It reads no recent load, so it carries to any lead, and to weather that
/// was never seen. A <see cref="ResponseRun"/> corrects it by the latest readings.
/// </summary>
/// <param name="Mean">With <paramref name="Unit"/>, it turns standard deviations into kWh.</param>
/// <param name="Size">The mean of the readings without their signs.</param>
public sealed record LoadResponse(
    ResponseTerms Terms,
    float[] Coefficients,
    float Mean,
    float Unit,
    float Size,
    ResponseErrors Errors,
    SpecialDay[] SpecialDays
)
{
    // Heat pumps weaken as it gets colder. Heating grows by this share for each degree beyond the usual, where it is all of the load.
    private const float BendPerDegree = 0.03f;

    public static LoadResponse Fit(MeterHistory meter) => new ResponseFit(meter).Response();

    public static LoadResponse Load(BinaryReader reader) =>
        new(
            ResponseTerms.Load(reader),
            reader.ReadArray<float>(),
            reader.ReadSingle(),
            reader.ReadSingle(),
            reader.ReadSingle(),
            reader.ReadArray<ResponseErrors>()[0],
            reader.ReadEach(() => new SpecialDay(reader.ReadInt32(), reader.ReadArray<float>()))
        );

    public void Save(BinaryWriter writer)
    {
        Terms.Save(writer);
        writer.WriteArray(Coefficients);
        Array.ForEach([Mean, Unit, Size], writer.Write);
        writer.WriteArray([Errors]);
        writer.WriteEach(SpecialDays, day =>
        {
            writer.Write(day.Number);
            writer.WriteArray(day.Shape);
        });
    }

    /// <summary>The same response for a load of another size.</summary>
    public LoadResponse Times(float factor) => this with { Mean = Mean * factor, Unit = Unit * factor, Size = Size * factor };

    internal Expected At(LocalStep local, int stepsPerDay, in Conditions weather)
    {
        Span<float> row = stackalloc float[ResponseTerms.MostColumns];
        (int calendar, int heating, int cooling, int sun, int wind) = Terms.Encode(local, stepsPerDay, weather, row);
        TensorPrimitives.Multiply(row[..wind], Coefficients, row[..wind]);
        float heat = TensorPrimitives.Sum<float>(row[calendar..heating]);
        float bend = heat * Math.Clamp(heat * Unit / Size, 0, 1) * BendPerDegree * Terms.Beyond(weather).Colder;
        return new Expected(
            TensorPrimitives.Sum<float>(row[..wind]) + bend,
            heat + bend,
            TensorPrimitives.Sum<float>(row[heating..cooling]),
            TensorPrimitives.Sum<float>(row[cooling..sun]),
            TensorPrimitives.Sum<float>(row[sun..wind])
        );
    }
}
