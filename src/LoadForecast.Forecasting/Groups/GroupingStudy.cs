using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Groups;

public readonly record struct SilhouetteAt(int Clusters, double Silhouette);

/// <summary>A grouping with what an analyst needs to judge it before training.</summary>
/// <param name="Profiles">Each meter's <see cref="LoadProfile"/> in kW. It is empty for a meter without readings.</param>
/// <param name="Silhouettes">For k-means, how well each number of clusters separates the meters.</param>
public sealed record GroupingStudy(
    Grouping Grouping,
    IReadOnlyDictionary<string, double[]> Profiles,
    IReadOnlyList<SilhouetteAt> Silhouettes
)
{
    // A run's default, so that the groups are those that a run would find for itself.
    private const int Seed = 0;

    private static readonly StoredFormat Format = new("grouping", "LFGS", 1);

    /// <summary>Null for a meter whose history is too poor for a rule that reads it. A run places such a meter for itself.</summary>
    public static MeterTraits? TraitsOf(MeterHistory meter, GroupingRule rule) =>
        rule.ReadsLoad && Screening.Obstacle(meter) is not null ? null : MeterTraits.For(rule.Kind, meter, showsProfile: true);

    public static GroupingStudy Of(IReadOnlyList<MeterTraits> meters, GroupingRule rule, TimeGrid grid, Work work)
    {
        SilhouetteAt[] silhouettes = [];
        if (rule.Kind == GroupingKind.KMeans)
        {
            double[][] points = [.. meters.Select(meter => LoadProfile.As(rule.Profile, meter.Profile))];
            int[] tried =
            [
                .. KMeans
                    .CountsTried(points.Length)
                    .Append(rule.Size ?? 0)
                    .Where(k => k > 1 && k <= points.Length / 2)
                    .Distinct(),
            ];
            silhouettes = work.Map(tried, (k, _) =>
                new SilhouetteAt(k, KMeans.Silhouette(points, KMeans.Cluster(points, k, Seed).Labels))
            );
            rule = rule with { Size = rule.Size ?? (tried is [] ? 1 : silhouettes.MaxBy(at => at.Silhouette).Clusters) };
        }

        return new GroupingStudy(
            GroupFinder.Find(meters, rule, Seed),
            meters.ToDictionary(meter => meter.Id, meter => Array.ConvertAll(meter.Profile, kwh => kwh * 60 / grid.Minutes)),
            silhouettes
        );
    }

    public static GroupingStudy Load(byte[] bytes) =>
        Format.Read(bytes, reader => new GroupingStudy(
            Grouping.Load(reader.ReadArray<byte>()),
            reader.ReadEach(() => (reader.ReadString(), reader.ReadArray<double>())).ToDictionary(),
            reader.ReadEach(() => new SilhouetteAt(reader.ReadInt32(), reader.ReadDouble()))
        ));

    public byte[] Save() =>
        Format.Write(writer =>
        {
            writer.WriteArray(Grouping.Save());
            writer.WriteEach(Profiles, meter =>
            {
                writer.Write(meter.Key);
                writer.WriteArray(meter.Value);
            });
            writer.WriteEach(Silhouettes, at =>
            {
                writer.Write(at.Clusters);
                writer.Write(at.Silhouette);
            });
        });

    /// <summary>The mean profile of the group's meters that have readings, or null if none has.</summary>
    public double[]? MeanProfile(MeterGroup group, ProfileKind kind) =>
        group
            .Meters.Select(id => Profiles[id])
            .Where(profile => profile is not [])
            .Select(profile => LoadProfile.As(kind, profile))
            .ToArray()
            is [_, ..] profiles
            ? KMeans.Centre(profiles)
            : null;
}
