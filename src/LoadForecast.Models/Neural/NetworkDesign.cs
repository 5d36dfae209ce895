using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Neural;

/// <summary>What a family makes of its options: all that defines a network short of its group and its weights.</summary>
/// <param name="Lookback">The steps that the network runs through for one forecast.</param>
/// <param name="Targets">How many steps in a row a training window scores. More share the cost of the look-back.</param>
internal sealed record NetworkDesign(
    ModelOptions Options,
    InputEncoder Inputs,
    Cell Cell,
    int Lookback,
    int Targets = 1,
    int LinearUnits = 0
)
{
    public Objective Objective { get; } = new(Options.Get(NetworkOptions.Loss), Inputs.CompressesLoad);

    /// <summary>A group's network is told which meter it sees. One more category stands for a meter from outside the group.</summary>
    public static int MeterCategories(GroupScales group) => group.All.Count > 1 ? group.All.Count + 1 : 0;

    public NetworkShape Shape(GroupScales group, LocalCalendar calendar) =>
        new(
            Cell,
            Inputs.Numbers,
            Inputs.Categories(calendar) + MeterCategories(group),
            Options.Get(NetworkOptions.Layers),
            Options.Get(NetworkOptions.Units),
            LinearUnits,
            Objective.Outputs
        );

    public SequenceBatch NewBatch(GroupScales group, int targets, int capacity) =>
        new(Lookback + targets - 1, targets, Inputs.Numbers, Inputs.Lookups + Math.Min(MeterCategories(group), 1), capacity);

    /// <summary>Tells the network whose sequence this is, if it serves a group.</summary>
    public void MarkMeter(SequenceBatch batch, int sequence, LocalCalendar calendar, int meter)
    {
        for (int step = 0; step < batch.Steps && batch.Lookups > Inputs.Lookups; step++)
        {
            batch.CategoriesAt(step, sequence)[^1] = Inputs.Categories(calendar) + meter;
        }
    }
}
