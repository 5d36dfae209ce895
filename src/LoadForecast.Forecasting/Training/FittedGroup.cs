using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Forecasting.Training;

/// <param name="Index">The group's place in <see cref="TrainingPlan.Groups"/>.</param>
/// <param name="Eta">The rate of the online correction, or 0 for none.</param>
/// <param name="Holdout">Kept only until the groups are joined.</param>
public sealed record FittedGroup(int Index, IFittedModel Model, double Eta, Holdout Holdout)
{
    /// <summary>Families read their own content by this version.</summary>
    public const byte FormatVersion = 2;

    private static readonly StoredFormat Format = new("fitted model", "LFFG", FormatVersion);

    public static byte[] Save(IReadOnlyCollection<FittedGroup> groups) => Format.Write(writer => writer.WriteEach(groups, group =>
            {
                writer.Write(group.Index);
                writer.Write(group.Eta);
                group.Model.Save(writer);
                group.Holdout.Save(writer);
            }));

    public static FittedGroup[] Load(byte[] bytes, Entry entry, ForecastSpec spec) =>
        Format.Read(bytes, reader => reader.ReadEach(() =>
            {
                int index = reader.ReadInt32();
                double eta = reader.ReadDouble();
                return new FittedGroup(index, entry.Family.Load(reader, entry.Options, spec), eta, Holdout.Load(reader));
            }));
}
