using System.Runtime.InteropServices;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Boosting;

/// <summary>Training through LightGBM's C interface. The trees come back as its text, so forecasting needs no native code.</summary>
internal static partial class LightGbm
{
    private const string Library = "lib_lightgbm";
    private const int Float32 = 0;

    // Plenty to place the edges of a few dozen bins.
    private const int MostRowsForBins = 50_000;

    private static readonly Lazy<string?> Fault = new(Load);

    /// <summary>Why it does not load on this machine and how to mend that, or null if it loads.</summary>
    public static string? LoadFault => Fault.Value;

    /// <param name="rows">One for each label.</param>
    /// <param name="settings">As LightGBM reads them: name=value, apart by spaces.</param>
    public static string Train(IExamples rows, float[] labels, float[] weights, string settings, int trees, Work work)
    {
        // The filter would hold a mere sample to a leaf's least size, and so drop rare inputs such as holidays.
        settings += rows.Count > MostRowsForBins ? " feature_pre_filter=false" : "";
        nint bins = 0;
        nint data = 0;
        nint booster = 0;
        try
        {
            // The rows go over a few at a time, so that they are never all held as floats.
            Examples sample = SampleOf(rows);
            Check(
                CreateData(sample.Values, Float32, sample.Count, sample.Columns, rowMajor: 1, settings, reference: 0, out bins)
            );
            Check(CreateDataLike(bins, rows.Count, out data));
            foreach ((int first, Examples some) in Examples.InParts(rows))
            {
                Check(AddRows(data, some.Values, Float32, some.Count, some.Columns, first));
            }

            Check(SetField(data, "label", labels, labels.Length, Float32));
            Check(SetField(data, "weight", weights, weights.Length, Float32));
            Check(CreateBooster(data, settings, out booster));
            for (int tree = 0, finished = 0; tree < trees && finished == 0; tree++)
            {
                Check(AddTree(booster, out finished));
                work.Report((tree + 1.0) / trees);
            }

            Check(SaveToText(booster, 0, -1, 0, 0, out long length, []));
            var text = new byte[length];
            Check(SaveToText(booster, 0, -1, 0, length, out _, text));
            return Encoding.UTF8.GetString(text);
        }
        finally
        {
            _ = booster == 0 ? 0 : FreeBooster(booster);
            _ = data == 0 ? 0 : FreeData(data);
            _ = bins == 0 ? 0 : FreeData(bins);
        }
    }

    internal static string Advice(Architecture processor, string reason) =>
        processor == Architecture.X64
            ? $"LightGBM does not load ({reason}). It needs the OpenMP runtime: libgomp1 on Debian and Ubuntu, libomp on macOS."
            : $"LightGBM comes for x64 only, and this machine is {processor}. To have it, build {Library} from its source and put it beside the program.";

    private static Examples SampleOf(IExamples rows)
    {
        int[] order = [.. Enumerable.Range(0, rows.Count)];
        new Random(0).Shuffle(order);
        var sample = new Examples(rows.Columns, Math.Min(rows.Count, MostRowsForBins));
        rows.Read(order.AsSpan(0, sample.Count), sample.Values);
        return sample;
    }

    private static string? Load()
    {
        try
        {
            _ = LastError();
            return null;
        }
        catch (DllNotFoundException fault)
        {
            return Advice(RuntimeInformation.ProcessArchitecture, fault.Reason(Library));
        }
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"LightGBM failed: {Marshal.PtrToStringUTF8(LastError())}");
        }
    }

    [LibraryImport(Library, EntryPoint = "LGBM_GetLastError")]
    private static partial nint LastError();

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetCreateFromMat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int CreateData(
        ReadOnlySpan<float> values,
        int type,
        int rows,
        int columns,
        int rowMajor,
        string settings,
        nint reference,
        out nint data
    );

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetCreateByReference")]
    private static partial int CreateDataLike(nint reference, long rows, out nint data);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetPushRows")]
    private static partial int AddRows(nint data, ReadOnlySpan<float> values, int type, int rows, int columns, int firstRow);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetSetField", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetField(nint data, string name, ReadOnlySpan<float> values, int count, int type);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetFree")]
    private static partial int FreeData(nint data);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterCreate", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int CreateBooster(nint data, string settings, out nint booster);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterUpdateOneIter")]
    private static partial int AddTree(nint booster, out int finished);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterSaveModelToString")]
    private static partial int SaveToText(
        nint booster,
        int firstTree,
        int trees,
        int importance,
        long capacity,
        out long length,
        Span<byte> text
    );

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterFree")]
    private static partial int FreeBooster(nint booster);
}
