using LoadForecast.Core.Numerics;

namespace LoadForecast.Models.Neural;

internal enum Cell
{
    Lstm,

    /// <summary>A plain recurrent layer. Over a single step it is a perceptron's hidden layer.</summary>
    Tanh,
}

/// <summary>A matrix inside the flat array of weights, row after row.</summary>
internal readonly record struct Block(int Offset, int Rows, int Columns)
{
    public Span<float> In(float[] values) => values.AsSpan(Offset, Rows * Columns);
}

/// <summary>
/// A layer's weights, each with a row per input. A recurrent layer's columns are its gates side by side
/// (input, forget, candidate, output). A linear layer has one gate and no recurrent rows.
/// </summary>
internal readonly record struct Layer(Block Input, Block Recurrent, Block Bias, int Units, int Gates)
{
    /// <summary>The units padded to whole vectors. Padding weighs zero and gets no gradient, so it changes nothing.</summary>
    public int Width => Bias.Columns / Gates;
}

/// <summary>
/// Stacked recurrent layers, then one or two linear ones, and where their weights lie. Both engines and saved models use this layout.
/// </summary>
internal sealed class NetworkShape
{
    public const int Lanes = MatrixProduct.Lanes;

    /// <param name="numbers">Real-valued inputs at each step.</param>
    /// <param name="categories">One-hot inputs at each step, over all their groups.</param>
    /// <param name="linearUnits">The width of a linear layer before the output, or 0 for none.</param>
    public NetworkShape(Cell cell, int numbers, int categories, int layers, int units, int linearUnits, int outputs)
    {
        Cell = cell;
        Numbers = numbers;
        Categories = categories;
        int gates = cell == Cell.Lstm ? 4 : 1;
        Recurrent =
        [
            .. Enumerable.Range(0, layers).Select(layer => Add(layer == 0 ? numbers + categories : units, units, units, gates)),
        ];
        Head = linearUnits > 0 ? [Add(units, 0, linearUnits, 1), Add(linearUnits, 0, outputs, 1)] : [Add(units, 0, outputs, 1)];
    }

    public Cell Cell { get; }

    public int Numbers { get; }

    public int Categories { get; }

    public Layer[] Recurrent { get; }

    public Layer[] Head { get; }

    public Layer Output => Head[^1];

    public int WeightCount { get; private set; }

    public static NetworkShape Load(BinaryReader reader) =>
        new(
            (Cell)reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32()
        );

    public void Save(BinaryWriter writer) =>
        Array.ForEach(
            [
                (int)Cell,
                Numbers,
                Categories,
                Recurrent.Length,
                Recurrent[0].Units,
                Head.Length > 1 ? Head[0].Units : 0,
                Output.Units,
            ],
            writer.Write
        );

    /// <summary>The first layer's weights for one category: what multiplying by its one-hot vector would give.</summary>
    public Block CategoryRow(int category)
    {
        Block input = Recurrent[0].Input;
        return new Block(input.Offset + ((Numbers + category) * input.Columns), 1, input.Columns);
    }

    /// <summary>Uniform within 1 / sqrt(units), as PyTorch starts, but with forget gates leaning open, as Keras does.</summary>
    public float[] InitialWeights(Random random)
    {
        var weights = new float[WeightCount];
        foreach (Layer layer in Recurrent.Concat(Head))
        {
            float limit = 1 / MathF.Sqrt(layer.Recurrent.Rows > 0 ? layer.Units : layer.Input.Rows);
            for (int at = layer.Input.Offset; at < layer.Bias.Offset; at++)
            {
                bool padding = (at - layer.Input.Offset) % layer.Width >= layer.Units;
                weights[at] = padding ? 0 : ((2 * random.NextSingle()) - 1) * limit;
            }

            if (layer.Gates == 4)
            {
                layer.Bias.In(weights).Slice(layer.Width, layer.Units).Fill(1);
            }
        }

        return weights;
    }

    private Layer Add(int inputs, int recurrentInputs, int units, int gates)
    {
        int columns = gates * ((units + Lanes - 1) / Lanes * Lanes);
        Block Next(int rows)
        {
            var block = new Block(WeightCount, rows, columns);
            WeightCount += rows * columns;
            return block;
        }

        return new Layer(Next(inputs), Next(recurrentInputs), Next(1), units, gates);
    }
}
