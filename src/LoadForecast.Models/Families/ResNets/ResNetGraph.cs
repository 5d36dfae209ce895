using LoadForecast.Core.Options;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.ResNets;

/// <summary>Chen's Figures 1 to 4. All that does not wait for an earlier hour's forecast is one stack over the hours.</summary>
internal sealed class ResNetGraph
{
    private const int Units = 10;
    private const int CalendarUnits = 5;
    private const int BlockUnits = 20;
    private const int BlocksPerShortcut = 5;

    // Blocks start close to passing their input on, so that depth does not slow the first epochs.
    private const float BlockGain = 0.1f;

    private readonly Graph _graph = new();
    private readonly Dictionary<string, DenseLayer> _shared = [];
    private readonly bool _sharesHours;
    private readonly float _dropout;

    private ResNetGraph(bool sharesHours, float dropout)
    {
        _sharesHours = sharesHours;
        _dropout = dropout;
    }

    public static Graph Of(ResNetInputs inputs, ModelOptions options, float dropout = 0)
    {
        var design = new ResNetGraph(options.IsOn(ResNetOptions.ShareHours), dropout);
        Node day = design.Basic(inputs);
        Structure structure = options.Get(ResNetOptions.Structure);
        int blocks = options.Get(ResNetOptions.Blocks) ?? (structure == Structure.Plus ? 10 : 30);
        if (structure == Structure.Plus)
        {
            design.Plus(day, blocks);
        }
        else if (structure == Structure.ResNet)
        {
            design.Residual(day, blocks);
        }

        return design._graph;
    }

    private Node Basic(ResNetInputs inputs)
    {
        int slots = inputs.Slots;
        Node[] lags =
        [
            .. new[] { inputs.Months, inputs.Weeks, ResNetInputs.Days }
                .Where(count => count > 0)
                .Select(count => _graph.Input(count * inputs.PerLag, slots)),
        ];
        Node season = _graph.Input(inputs.SeasonColumns, slots);
        Node holiday = _graph.Input(inputs.HolidayColumns, slots);
        Node[] temperature = inputs.TemperatureColumns > 0 ? [_graph.Input(inputs.TemperatureColumns, slots)] : [];
        Node window = _graph.Input(slots);

        Node fc2 = Hidden("FC2", Units, [.. lags.Select(lag => First(Units, lag)), First(CalendarUnits, season), holiday]);
        Node seasonForFc1 = First(CalendarUnits, season);

        // Each hour's forecast enters the window of the last 24 hours, with its gradient. After the last hour the window is the day.
        for (int slot = 0; slot < slots; slot++)
        {
            Node fc1 = Hidden("FC1", Units, [First(Units, window), _graph.Pick(seasonForFc1, slot)]);
            Node last = Hidden("last", Units, [fc1, .. temperature.Prepend(fc2).Select(stack => _graph.Pick(stack, slot))]);
            window = _graph.Push(window, _graph.Dense(1, Activation.None, [last], gain: 0.3f));
        }

        return window;
    }

    private void Residual(Node input, int blocks)
    {
        Node path = input;
        Node shortcut = input;
        for (int block = 1; block < blocks; block++)
        {
            path = Block(path);
            if (block % BlocksPerShortcut == 0)
            {
                path = shortcut = _graph.Mean(path, shortcut);
            }
        }

        _graph.Mean(Block(path), shortcut, input);
    }

    // The side blocks form a chain that starts from the first main block. Each main block takes the mean of all the layers before it.
    private void Plus(Node input, int blocks)
    {
        List<Node> layers = [input];
        Node main = input;
        Node side = input;
        for (int block = 0; block < blocks; block++)
        {
            Node fromMain = Block(main);
            Node fromSide = Block(side);
            side = block == 0 ? fromMain : fromSide;
            layers.Add(_graph.Mean(fromMain, fromSide));
            main = _graph.Mean([.. layers]);
        }
    }

    private Node Block(Node input) =>
        _graph.Sum(input, _graph.Dense(input.Units, Activation.None, [First(BlockUnits, input)], BlockGain));

    private Node First(int units, Node input) => _graph.Dropout(_graph.Dense(units, Activation.Selu, [input]), _dropout);

    private Node Hidden(string name, int units, Node[] inputs)
    {
        DenseLayer layer = _sharesHours
            ? _shared[name] = _shared.GetValueOrDefault(name) ?? _graph.Layer(units, inputs)
            : _graph.Layer(units, inputs, copies: inputs[0].Stack);
        return _graph.Dropout(_graph.Dense(layer, Activation.Selu, inputs), _dropout);
    }
}
