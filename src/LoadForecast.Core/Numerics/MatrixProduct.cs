using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LoadForecast.Core.Numerics;

/// <summary>
/// C += A B for small row-major matrices, without the call overhead that dominates a BLAS at these sizes.
/// Every element is summed in the same order whatever the sizes, so a forecast does not depend on what shares its batch.
/// </summary>
public static class MatrixProduct
{
    /// <summary>The columns of B and C come in multiples of this.</summary>
    public const int Lanes = 8;

    // A strip of B this deep stays in the first-level cache while all the rows of A pass over it.
    private const int StripDepth = 128;

    public static int Padded(int columns) => (columns + Lanes - 1) / Lanes * Lanes;

    /// <summary>C += A B, where A has <paramref name="depth"/> columns in rows <paramref name="stride"/> apart.</summary>
    public static void Add(Span<float> c, ReadOnlySpan<float> a, int stride, ReadOnlySpan<float> b, int depth, int columns) =>
        Add(c, a, b, new Sizes(c.Length / columns, depth, columns, RowStride: stride, DepthStride: 1));

    /// <summary>C += transpose(A) B, where A has rows <paramref name="stride"/> apart.</summary>
    public static void AddTransposed(Span<float> c, ReadOnlySpan<float> a, int stride, ReadOnlySpan<float> b, int columns) =>
        Add(c, a, b, new Sizes(c.Length / columns, b.Length / columns, columns, RowStride: 1, DepthStride: stride));

    /// <summary>The same for a symmetric product. Above its diagonal, C is not to be read.</summary>
    internal static void AddLowerTriangle(Span<float> c, ReadOnlySpan<float> a, int stride, ReadOnlySpan<float> b, int columns) =>
        Add(
            c,
            a,
            b,
            new Sizes(c.Length / columns, b.Length / columns, columns, RowStride: 1, DepthStride: stride, IsLower: true)
        );

    private static void Add(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, Sizes sizes)
    {
        if (sizes.Rows == 0 || sizes.Depth == 0)
        {
            return;
        }

        // The tiles read and write without bounds checks, on the strength of these.
        ArgumentOutOfRangeException.ThrowIfNotEqual(sizes.Columns % Lanes, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(b.Length, sizes.Depth * sizes.Columns);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(
            a.Length,
            ((sizes.Rows - 1) * sizes.RowStride) + ((sizes.Depth - 1) * sizes.DepthStride)
        );
        for (int from = 0; from < sizes.Depth; from += StripDepth)
        {
            Sizes strip = sizes with { Depth = Math.Min(StripDepth, sizes.Depth - from) };
            ReadOnlySpan<float> left = a[(from * sizes.DepthStride)..];
            ReadOnlySpan<float> right = b[(from * sizes.Columns)..];
            int column = 0;
            if (Vector512.IsHardwareAccelerated)
            {
                column = Strips<Lanes512, Four>(c, left, right, strip, column);
                column = Strips<Lanes512, Three>(c, left, right, strip, column);
                column = Strips<Lanes512, Two>(c, left, right, strip, column);
                column = Strips<Lanes512, One>(c, left, right, strip, column);
            }

            column = Strips<Lanes256, Three>(c, left, right, strip, column);
            column = Strips<Lanes256, Two>(c, left, right, strip, column);
            Strips<Lanes256, One>(c, left, right, strip, column);
        }
    }

    private static int Strips<T, TAcross>(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, Sizes sizes, int column)
        where T : struct, ILanes<T>
        where TAcross : struct, IAcross
    {
        for (int width = TAcross.Vectors * T.Count; column + width <= sizes.Columns; column += width)
        {
            for (int row = sizes.IsLower ? column : 0; row < sizes.Rows; row += TAcross.Rows)
            {
                Tile<T, TAcross>(
                    ref c[(row * sizes.Columns) + column],
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(a), row * sizes.RowStride),
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(b), column),
                    sizes.Rows - 1 - row,
                    sizes
                );
            }
        }

        return column;
    }

    // Four or six rows by up to four vectors of C stay in registers. Past the last row, the tile repeats that row, harmlessly.
    // Inlined into a caller, it would use up the compiler's inlining budget and end up making a call for every vector.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile<T, TAcross>(ref float c, ref float a, ref float b, int lastRow, in Sizes sizes)
        where T : struct, ILanes<T>
        where TAcross : struct, IAcross
    {
        nint columns = sizes.Columns;
        nint depthStride = sizes.DepthStride;
        nint r1 = Math.Min(1, lastRow);
        nint r2 = Math.Min(2, lastRow);
        nint r3 = Math.Min(3, lastRow);
        nint r4 = Math.Min(4, lastRow);
        nint r5 = Math.Min(5, lastRow);
        nint a1 = r1 * sizes.RowStride;
        nint a2 = r2 * sizes.RowStride;
        nint a3 = r3 * sizes.RowStride;
        nint a4 = r4 * sizes.RowStride;
        nint a5 = r5 * sizes.RowStride;
        var c0 = Row<T, TAcross>.Load(ref c);
        var c1 = Row<T, TAcross>.Load(ref Unsafe.Add(ref c, r1 * columns));
        var c2 = Row<T, TAcross>.Load(ref Unsafe.Add(ref c, r2 * columns));
        var c3 = Row<T, TAcross>.Load(ref Unsafe.Add(ref c, r3 * columns));
        var c4 = TAcross.Rows > 4 ? Row<T, TAcross>.Load(ref Unsafe.Add(ref c, r4 * columns)) : default;
        var c5 = TAcross.Rows > 4 ? Row<T, TAcross>.Load(ref Unsafe.Add(ref c, r5 * columns)) : default;
        for (nint left = sizes.Depth, atA = 0, atB = 0; left > 0; left--, atA += depthStride, atB += columns)
        {
            var row = Row<T, TAcross>.Load(ref Unsafe.Add(ref b, atB));
            ref float factors = ref Unsafe.Add(ref a, atA);
            c0 = c0.Plus(factors, row);
            c1 = c1.Plus(Unsafe.Add(ref factors, a1), row);
            c2 = c2.Plus(Unsafe.Add(ref factors, a2), row);
            c3 = c3.Plus(Unsafe.Add(ref factors, a3), row);
            if (TAcross.Rows > 4)
            {
                c4 = c4.Plus(Unsafe.Add(ref factors, a4), row);
                c5 = c5.Plus(Unsafe.Add(ref factors, a5), row);
            }
        }

        c0.Store(ref c);
        c1.Store(ref Unsafe.Add(ref c, r1 * columns));
        c2.Store(ref Unsafe.Add(ref c, r2 * columns));
        c3.Store(ref Unsafe.Add(ref c, r3 * columns));
        if (TAcross.Rows > 4)
        {
            c4.Store(ref Unsafe.Add(ref c, r4 * columns));
            c5.Store(ref Unsafe.Add(ref c, r5 * columns));
        }
    }

    private readonly record struct Sizes(int Rows, int Depth, int Columns, int RowStride, int DepthStride, bool IsLower = false);

    // The counts are types so that the compiler makes a tile for each, without the unused vectors.
    private interface IAcross
    {
        static abstract int Vectors { get; }

        static abstract int Rows { get; }
    }

    private readonly struct One : IAcross
    {
        public static int Vectors => 1;

        public static int Rows => 6;
    }

    private readonly struct Two : IAcross
    {
        public static int Vectors => 2;

        public static int Rows => 6;
    }

    // More rows would not fit in the sixteen registers of AVX2.
    private readonly struct Three : IAcross
    {
        public static int Vectors => 3;

        public static int Rows => 4;
    }

    private readonly struct Four : IAcross
    {
        public static int Vectors => 4;

        public static int Rows => 6;
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Row<T, TAcross>(T first, T second, T third, T fourth)
        where T : struct, ILanes<T>
        where TAcross : struct, IAcross
    {
        private readonly T _first = first;
        private readonly T _second = second;
        private readonly T _third = third;
        private readonly T _fourth = fourth;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Row<T, TAcross> Load(ref float source) =>
            new(
                T.Load(ref source),
                TAcross.Vectors > 1 ? T.Load(ref Unsafe.Add(ref source, T.Count)) : default,
                TAcross.Vectors > 2 ? T.Load(ref Unsafe.Add(ref source, 2 * T.Count)) : default,
                TAcross.Vectors > 3 ? T.Load(ref Unsafe.Add(ref source, 3 * T.Count)) : default
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Row<T, TAcross> Plus(float factor, Row<T, TAcross> row)
        {
            T factors = T.Repeat(factor);
            return new(
                T.MultiplyAdd(factors, row._first, _first),
                TAcross.Vectors > 1 ? T.MultiplyAdd(factors, row._second, _second) : default,
                TAcross.Vectors > 2 ? T.MultiplyAdd(factors, row._third, _third) : default,
                TAcross.Vectors > 3 ? T.MultiplyAdd(factors, row._fourth, _fourth) : default
            );
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(ref float target)
        {
            T.Store(_first, ref target);
            if (TAcross.Vectors > 1)
            {
                T.Store(_second, ref Unsafe.Add(ref target, T.Count));
            }

            if (TAcross.Vectors > 2)
            {
                T.Store(_third, ref Unsafe.Add(ref target, 2 * T.Count));
            }

            if (TAcross.Vectors > 3)
            {
                T.Store(_fourth, ref Unsafe.Add(ref target, 3 * T.Count));
            }
        }
    }
}
