using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;
using TorchSharp;
using TorchSharp.Modules;
using static LoadForecast.Models.Neural.Torch.Held;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>
/// A graph on TorchSharp, on any device. Every value is a tensor of members by stack by examples by units, so one batched
/// product does a layer for all the hours of all the members.
/// </summary>
internal sealed class TorchEnsemble : IEnsemble
{
    private readonly Graph _graph;

    private readonly Dictionary<WeightStack, Parameter> _parameters;
    private readonly TorchMasks _masks;
    private readonly Tensor _memberNumbers;
    private TorchAdam? _adam;
    private TorchRprop? _rprop;
    private Tensor? _outputs;

    public TorchEnsemble(Graph graph, Member[] members, Device device)
    {
        _graph = graph;
        Members = members.Length;
        Device = device;
        set_num_threads(1); // OpenMP keeps this setting per thread.
        _masks = new TorchMasks(members[0].Seed, device);
        using DisposeScope scope = NewDisposeScope();
        _memberNumbers = tensor(Enumerable.Range(0, Members).ToArray(), [Members, 1], ScalarType.Int64, device)
            .DetachFromDisposeScope();
        _parameters = graph
            .Weights.Where(stack => stack.Length > 0)
            .ToDictionary(
                stack => stack,
                stack =>
                {
                    float[] values =
                    [
                        .. members.SelectMany(member => member.Weights[stack.Offset..(stack.Offset + stack.Length)]),
                    ];
                    Tensor padded = tensor(
                        values,
                        [Members, stack.Copies, stack.Rows, Graph.Padded(stack.Units)],
                        device: device
                    );
                    var parameter = new Parameter(padded.narrow(3, 0, stack.Units).clone());
                    parameter.DetachFromDisposeScope();
                    return parameter;
                }
            );
    }

    public int Members { get; }

    public Device Device { get; }

    public ReadOnlySpan<float> Forward(Examples examples, bool drops)
    {
        using DisposeScope scope = NewDisposeScope();
        Tensor rows = tensor(
            examples.Values[..(examples.Count * examples.Columns)],
            [Members, examples.Count / Members, examples.Columns],
            device: Device
        );
        return Forward(rows, drops);
    }

    /// <param name="rows">Members by examples by columns, on the device.</param>
    public ReadOnlySpan<float> Forward(Tensor rows, bool drops)
    {
        using DisposeScope scope = NewDisposeScope();
        _outputs?.Dispose();
        _outputs = Pad(Outputs(rows, drops)).DetachFromDisposeScope();
        return ToArray(_outputs);
    }

    /// <summary>The same, left on the device and in the caller's dispose scope.</summary>
    public Tensor Outputs(Tensor rows, bool drops)
    {
        List<Tensor> values = [];
        foreach (Node node in _graph.Nodes)
        {
            values.Add(ValueOf(node, rows, input => values[input.Index], drops));
        }

        return values[^1];
    }

    public void ClearGradient()
    {
        foreach (Parameter parameter in _parameters.Values)
        {
            parameter.grad?.zero_();
        }
    }

    public void Backward(ReadOnlySpan<float> outputGradient)
    {
        using DisposeScope scope = NewDisposeScope();
        ClearGradient();
        _outputs!.backward([tensor(outputGradient.ToArray(), _outputs.shape, device: Device)]);
    }

    public void StepAdam(float rate, float decay) => (_adam ??= new TorchAdam([.. _parameters.Values])).Update(rate, decay);

    public void StepRprop() => (_rprop ??= new TorchRprop([.. _parameters.Values])).Update();

    public float[] Weights(int member) => Gather(member, parameter => parameter);

    public float[] Gradient(int member) => Gather(member, parameter => parameter.grad!);

    public void Dispose() =>
        Array.ForEach<IDisposable?>([_outputs, _adam, _rprop, _masks, _memberNumbers, .. _parameters.Values], part =>
            part?.Dispose()
        );

    private static Tensor Pad(Tensor values) =>
        nn.functional.pad(values, [0, Graph.Padded((int)values.shape[^1]) - values.shape[^1]]);

    private static float[] ToArray(Tensor values) => values.detach().cpu().contiguous().data<float>().ToArray();

    private static Tensor Activate(Tensor values, Activation activation) =>
        activation switch
        {
            Activation.Relu => values.relu(),
            Activation.Selu => values.selu(),
            Activation.Silu => values.silu(),
            Activation.Sigmoid => values.sigmoid(),
            _ => values,
        };

    // On a GPU, the gradient of gather adds a row's shares in whatever order its threads arrive. That of indexing sorts them first.
    private Tensor LookUp(Tensor table, Tensor categories) =>
        table.select(1, 0).index(_memberNumbers, categories.to_type(ScalarType.Int64)).unsqueeze(1);

    private Tensor ValueOf(Node node, Tensor rows, Func<Node, Tensor> of, bool drops) =>
        node switch
        {
            InputNode input => rows.narrow(2, input.Column, input.Stack * input.Units)
                .reshape(Members, rows.shape[1], input.Stack, input.Units)
                .transpose(1, 2),
            LookupNode lookup => LookUp(_parameters[lookup.Table], rows.select(2, lookup.Column)),
            DenseNode dense => Activate(
                dense
                    .Inputs.Zip(dense.Layer.Matrices)
                    .Where(pair => pair.First.Units > 0)
                    .Select(pair => of(pair.First).matmul(_parameters[pair.Second]))
                    .Aggregate((Tensor)_parameters[dense.Layer.Bias], Add),
                dense.Activation
            ),
            SumNode sum => Times(sum.Inputs.Select(of).Aggregate(Add), sum.Factor),
            PickNode pick => of(pick.From).narrow(1, pick.Row, 1),
            PushNode push => cat([of(push.Window).narrow(3, 1, push.Units - 1), of(push.Newest)], 3),
            DropoutNode dropout => drops ? Drop(of(dropout.From), dropout.Rate) : of(dropout.From),
            _ => throw new ArgumentException($"Unknown node {node}.", nameof(node)),
        };

    private Tensor Drop(Tensor values, float rate) => values.mul(_masks.Draw(values.shape, rate));

    private float[] Gather(int member, Func<Parameter, Tensor> part)
    {
        using DisposeScope scope = NewDisposeScope();
        var flat = new float[_graph.WeightCount];
        foreach ((WeightStack stack, Parameter parameter) in _parameters)
        {
            ToArray(Pad(part(parameter).detach().select(0, member))).CopyTo(flat, stack.Offset);
        }

        return flat;
    }
}
