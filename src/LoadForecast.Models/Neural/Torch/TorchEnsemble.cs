using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>
/// A graph on TorchSharp, on any device. Every value is a tensor of members by stack by examples by units, so one batched
/// product does a layer for all the hours of all the members.
/// </summary>
internal sealed class TorchEnsemble : IEnsemble
{
    private readonly Graph _graph;
    private readonly int _members;
    private readonly Device _device;
    private readonly Dictionary<WeightStack, Parameter> _parameters;
    private readonly Generator _generator;
    private TorchAdam? _adam;
    private TorchRprop? _rprop;
    private Tensor? _outputs;

    public TorchEnsemble(Graph graph, Member[] members, Device device)
    {
        (_graph, _members, _device) = (graph, members.Length, device);
        set_num_threads(1); // OpenMP keeps this setting per thread.
        _generator = new Generator((ulong)members[0].Seed);
        using DisposeScope scope = NewDisposeScope();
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
                        [_members, stack.Copies, stack.Rows, Graph.Padded(stack.Units)],
                        device: device
                    );
                    var parameter = new Parameter(padded.narrow(3, 0, stack.Units).clone());
                    parameter.DetachFromDisposeScope();
                    return parameter;
                }
            );
    }

    public ReadOnlySpan<float> Forward(Examples examples, bool drops)
    {
        using DisposeScope scope = NewDisposeScope();
        Tensor rows = tensor(
            examples.Values[..(examples.Count * examples.Columns)],
            [_members, examples.Count / _members, examples.Columns],
            device: _device
        );
        List<Tensor> values = [];
        foreach (Node node in _graph.Nodes)
        {
            values.Add(ValueOf(node, rows, input => values[input.Index], drops));
        }

        _outputs?.Dispose();
        _outputs = Pad(values[^1]).DetachFromDisposeScope();
        return ToArray(_outputs);
    }

    public void Backward(ReadOnlySpan<float> outputGradient)
    {
        using DisposeScope scope = NewDisposeScope();
        foreach (Parameter parameter in _parameters.Values)
        {
            parameter.grad?.zero_();
        }

        _outputs!.backward([tensor(outputGradient.ToArray(), _outputs.shape, device: _device)]);
    }

    public void StepAdam(float rate, float decay) => (_adam ??= new TorchAdam([.. _parameters.Values])).Update(rate, decay);

    public void StepRprop() => (_rprop ??= new TorchRprop([.. _parameters.Values])).Update();

    public float[] Weights(int member) => Gather(member, parameter => parameter);

    public float[] Gradient(int member) => Gather(member, parameter => parameter.grad!);

    public void Dispose() =>
        Array.ForEach<IDisposable?>([_outputs, _adam, _rprop, _generator, .. _parameters.Values], part => part?.Dispose());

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

    // A temporary scalar may be freed while libtorch reads it, so each is held.
    private static Tensor Add(Tensor a, Tensor b)
    {
        using Scalar one = 1f;
        return a.add(b, one);
    }

    private static Tensor Times(Tensor values, float factor)
    {
        using Scalar held = factor;
        return values.mul(held);
    }

    // On a GPU, the gradient of gather adds a row's shares in whatever order its threads arrive. That of indexing sorts them first.
    private Tensor LookUp(Tensor table, Tensor categories)
    {
        Tensor members = tensor(Enumerable.Range(0, _members).ToArray(), [_members, 1], ScalarType.Int64, _device);
        return table.select(1, 0).index(members, categories.to_type(ScalarType.Int64)).unsqueeze(1);
    }

    private Tensor ValueOf(Node node, Tensor rows, Func<Node, Tensor> of, bool drops) =>
        node switch
        {
            InputNode input => rows.narrow(2, input.Column, input.Stack * input.Units)
                .reshape(_members, rows.shape[1], input.Stack, input.Units)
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

    // Masks are drawn on the CPU, so that a seed gives the same ones on every device.
    private Tensor Drop(Tensor values, float rate) =>
        values.mul(Times(empty(values.shape).bernoulli_(1 - rate, _generator), 1 / (1 - rate)).to(_device));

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
