using System.Runtime.InteropServices;
using System.Text;
using LoadForecast.Core;

namespace LoadForecast.Models.Families.Boosting;

/// <summary>Training through LightGBM's C interface. The trees come back as its text, so forecasting needs no native code.</summary>
internal static partial class LightGbm
{
    private const string Library = "lib_lightgbm";
    private const int Float32 = 0;

    private static readonly Lazy<string?> Fault = new(Load);

    /// <summary>Why it does not load on this machine and how to mend that, or null if it loads.</summary>
    public static string? LoadFault => Fault.Value;

    /// <param name="rows">One for each label.</param>
    /// <param name="settings">As LightGBM reads them: name=value, apart by spaces.</param>
    public static string Train(float[] rows, float[] labels, float[] weights, string settings, int trees, Work work)
    {
        (nint data, nint booster) = (0, 0);
        try
        {
            Check(
                CreateData(
                    rows,
                    Float32,
                    labels.Length,
                    rows.Length / labels.Length,
                    rowMajor: 1,
                    settings,
                    reference: 0,
                    out data
                )
            );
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
        }
    }

    internal static string Advice(Architecture processor, string reason) =>
        processor == Architecture.X64
            ? $"LightGBM does not load ({reason}). It needs the OpenMP runtime: libgomp1 on Debian and Ubuntu, libomp on macOS."
            : $"LightGBM comes for x64 only, and this machine is {processor}. To have it, build {Library} from its source and put it beside the program.";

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
