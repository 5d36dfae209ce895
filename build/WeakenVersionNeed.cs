#nullable enable

using System;
using System.IO;
using System.Linq;
using System.Text;
using Microsoft.Build.Framework;

/// <summary>Copies a 64-bit little-endian ELF library, marking its need for one symbol version as weak.</summary>
public sealed class WeakenVersionNeed : Microsoft.Build.Utilities.Task
{
    private const uint VersionNeedsSection = 0x6ffffffe; // SHT_GNU_verneed, that is .gnu.version_r
    private const byte WeakFlag = 2; // VER_FLG_WEAK

    private byte[] _elf = Array.Empty<byte>();

    [Required]
    public string Source { get; set; } = "";

    [Required]
    public string Destination { get; set; } = "";

    [Required]
    public string Version { get; set; } = "";

    public override bool Execute()
    {
        _elf = File.ReadAllBytes(Source);
        if (!_elf.Take(6).SequenceEqual(new byte[] { 0x7f, (byte)'E', (byte)'L', (byte)'F', 2, 1 }))
        {
            Log.LogError($"{Source} is not a 64-bit little-endian ELF file.");
            return false;
        }

        for (int section = 0; section < UInt16At(0x3c); section++)
        {
            int header = SectionHeader(section);
            if (Int32At(header + 4) == VersionNeedsSection)
            {
                int names = Int32At(SectionHeader(Int32At(header + 0x28)) + 0x18);
                Weaken(Int32At(header + 0x18), Int32At(header + 0x2c), names);
            }
        }

        if (!File.Exists(Destination) || !File.ReadAllBytes(Destination).SequenceEqual(_elf))
        {
            // Deleting first keeps the write out of any hard link to the old copy.
            Directory.CreateDirectory(Path.GetDirectoryName(Destination));
            File.Delete(Destination);
            File.WriteAllBytes(Destination, _elf);
        }

        return true;
    }

    // Each needed library (Elf64_Verneed) heads a chain of the versions needed from it (Elf64_Vernaux).
    private void Weaken(int library, int libraries, int names)
    {
        for (int i = 0; i < libraries; i++, library += Int32At(library + 12))
        {
            int version = library + Int32At(library + 8);
            for (int j = 0; j < UInt16At(library + 2); j++, version += Int32At(version + 12))
            {
                if (TextAt(names + Int32At(version + 8)) == Version)
                {
                    _elf[version + 4] |= WeakFlag;
                }
            }
        }
    }

    private int SectionHeader(int index) => Int32At(0x28) + (index * UInt16At(0x3a));

    private int Int32At(int offset) => BitConverter.ToInt32(_elf, offset);

    private int UInt16At(int offset) => BitConverter.ToUInt16(_elf, offset);

    private string TextAt(int offset) => Encoding.ASCII.GetString(_elf, offset, Array.IndexOf(_elf, (byte)0, offset) - offset);
}
