using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.Experts;

/// <summary>
/// Networks that see a whole day and correct all its slots at once. They catch what no single slot's regression can, such as
/// a warm morning that moves the evening. An example holds the inputs, what the regressions missed in each slot, and a weight.
/// </summary>
/// <param name="Unit">An output of one stands for a correction of this size, on the compressed scale.</param>
internal sealed record DayNetworks(int Inputs, int Slots, float Unit, float[][] Members)
{
    public static readonly OptionSpec<int> Runs = OptionSpec.Integer(
        "day_runs",
        3,
        1,
        32,
        "Networks that correct a whole day at once, trained from different starts and averaged."
    );

    private const int Units = 128;
    private const int Batch = 32;
    private const int Epochs = 100;
    private const float Rate = 0.003f;
    private const float Decay = 0.3f;
    private const float Dropout = 0.25f;

    // An output of one stands for three typical errors.
    private const int ErrorsPerUnit = 3;

    public static DayNetworks Fit(Examples examples, FitRequest request)
    {
        int slots = request.Calendar.StepsPerDay;
        double size = 0;
        double weights = 0;
        for (int i = 0; i < examples.Count; i++)
        {
            float typical = new Series(0, examples[i][^(slots + 1)..^1].ToArray()).MeanSize();
            size += float.IsNaN(typical) ? 0 : examples[i][^1] * typical;
            weights += examples[i][^1];
        }

        var networks = new DayNetworks(
            examples.Columns - slots - 1,
            slots,
            (float)Math.Max(ErrorsPerUnit * size / weights, 1e-4),
            []
        );
        float perWeight = (float)(examples.Count / weights);
        int batch = Math.Min(Batch, Math.Max(1, examples.Count / 4));
        int steps = (int)Math.Min(request.Options.Get(StepNetworks.Steps), (long)Epochs * examples.Count / batch);
        Graph graph = networks.Build();
        TrainedMember[] trained = new AdamTraining(batch, Rate, Anneals: true, Decay, [steps]).Run(
            graph,
            Member.Start(graph, request.Options.Get(Runs), Seeds.For(request.Seed, "days")),
            examples,
            (outputs, example, gradient) =>
                networks.Loss(outputs, example[networks.Inputs..^1], perWeight * example[^1], gradient),
            request.Options,
            request.Work
        );
        return networks with { Members = [.. trained.Select(member => member.Snapshots[0])] };
    }

    public static DayNetworks Load(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadSingle(), reader.ReadEach(reader.ReadArray<float>));

    public void Save(BinaryWriter writer)
    {
        Array.ForEach([Inputs, Slots], writer.Write);
        writer.Write(Unit);
        writer.WriteEach(Members, writer.WriteArray);
    }

    /// <summary>For each example, the correction of each slot.</summary>
    public float[][] Predict(Examples examples) =>
        [
            .. Build()
                .MeanOutputs(Members, examples)
                .Chunk(Graph.Padded(Slots))
                .Select(day => day[..Slots].Select(output => Unit * output).ToArray()),
        ];

    private float Loss(ReadOnlySpan<float> outputs, ReadOnlySpan<float> missed, float weight, Span<float> gradient)
    {
        float loss = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            float error = outputs[slot] - (missed[slot] / Unit);
            gradient[slot] = float.IsNaN(error) ? 0 : float.CopySign(weight, error);
            loss += float.IsNaN(error) ? 0 : gradient[slot] * error;
        }

        return loss / Slots;
    }

    private Graph Build()
    {
        var graph = new Graph();
        Node hidden = graph.Dropout(graph.Dense(Units, Activation.Silu, [graph.Input(Inputs)]), Dropout);
        graph.Dense(Slots, Activation.None, [graph.Dense(Units, Activation.Silu, [hidden])], gain: 0.3f);
        return graph;
    }
}
