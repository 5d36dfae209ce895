namespace LoadForecast.Models.Neural.Graphs;

internal enum Activation
{
    None,
    Relu,
    Selu,
    Silu,
    Sigmoid,
}

/// <summary>A value for each example: <paramref name="Stack"/> rows of <paramref name="Units"/> numbers, such as a row for each hour.</summary>
internal abstract record Node(int Stack, int Units)
{
    /// <summary>Its place in the graph's order.</summary>
    public int Index { get; init; }

    /// <summary>The units padded to whole vectors.</summary>
    public int Width => Graph.Padded(Units);
}

/// <summary>Columns of the example, from <paramref name="Column"/> on.</summary>
internal sealed record InputNode(int Stack, int Units, int Column) : Node(Stack, Units);

/// <summary>The row of <paramref name="Table"/> whose number stands in a column of the example.</summary>
internal sealed record LookupNode(int Units, int Column, WeightStack Table) : Node(1, Units);

/// <summary>A fully connected layer over all its inputs side by side.</summary>
internal sealed record DenseNode(int Stack, DenseLayer Layer, Node[] Inputs, Activation Activation) : Node(Stack, Layer.Units);

internal sealed record SumNode(Node[] Inputs, float Factor) : Node(Inputs[0].Stack, Inputs[0].Units);

/// <summary>One row of a stack.</summary>
internal sealed record PickNode(Node From, int Row) : Node(1, From.Units);

/// <summary>The window without its first number, and with the one of <paramref name="Newest"/> after its last.</summary>
internal sealed record PushNode(Node Window, Node Newest) : Node(1, Window.Units);

internal sealed record DropoutNode(Node From, float Rate) : Node(From.Stack, From.Units)
{
    /// <summary>SiLU keeps its slopes, so the kernel masks those and the values where they lie. Nothing else may then read <see cref="From"/>.</summary>
    public bool IsInPlace { get; } = From is DenseNode { Activation: Activation.Silu };
}

/// <summary>Matrices of one shape inside the flat array of weights, one after another. Their columns are padded.</summary>
/// <param name="Spread">The standard deviation that they start with.</param>
internal sealed record WeightStack(int Offset, int Copies, int Rows, int Units, float Spread)
{
    public int Length => Copies * Rows * Graph.Padded(Units);

    /// <summary>The matrix for a row of a stack. A single copy serves every row.</summary>
    public Block For(int row) => new(Offset + (Copies == 1 ? 0 : row * Rows * Graph.Padded(Units)), Rows, Graph.Padded(Units));
}

/// <param name="Matrices">One for each input.</param>
internal sealed record DenseLayer(int Units, WeightStack[] Matrices, WeightStack Bias);
