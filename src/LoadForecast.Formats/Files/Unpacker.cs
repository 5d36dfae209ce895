using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Files;

/// <summary>Finds the files within gzip and zip.</summary>
internal sealed partial class Unpacker(Stream upload, FileReport report, Work work)
{
    private const int MostSiblings = 100;

    private long _unpacked;

    /// <summary>Calls <paramref name="read"/> on each file, and turns the ways in which damage shows into a message.</summary>
    public void ForEach(Action<SourceFile> read)
    {
        if (upload.Length > FileLimits.FileBytes)
        {
            throw new InputException($"{report.Name} is larger than {FileLimits.FileBytes >> 30} GB. Compress it, or split it.");
        }

        Visit(new SourceFile(report.Name, () => Rewound(upload)), 0, read);
    }

    private void Visit(SourceFile file, int depth, Action<SourceFile> read)
    {
        if (depth > FileLimits.ArchiveDepth)
        {
            throw new InputException($"{file.Name} is packed more than {FileLimits.ArchiveDepth} times over. Unpack it first.");
        }

        try
        {
            file = FileFormats.Identify(file with { SentBytes = upload.Length }, report);
            switch (file.Format)
            {
                case FileFormat.Gzip:
                    Visit(
                        file with
                        {
                            Open = Counted(() => new GZipStream(file.Open(), CompressionMode.Decompress)),
                        },
                        depth + 1,
                        read
                    );
                    break;
                case FileFormat.Zip:
                    WithSeeking(file, zip => VisitZip(zip, depth, read));
                    break;
                case FileFormat.Parquet or FileFormat.Workbook:
                    WithSeeking(file with { Unpacked = Counter() }, read);
                    break;
                default:
                    read(file);
                    break;
            }
        }
        catch (Exception cause) when (cause is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{file.Name} is damaged or cut short. Export or copy it again.", cause);
        }
        catch (DecoderFallbackException)
        {
            throw report.Unanswered(
                "The text has bytes that do not fit the encoding of its start. Name its encoding: windows-1252 for a Western European file, or utf-8 if a character is damaged.",
                Setting.Encoding
            );
        }
    }

    private void VisitZip(SourceFile file, int depth, Action<SourceFile> read)
    {
        using var zip = new ZipArchive(file.Open());

        // An entry cannot be read beyond the size that it declares, so a bomb is known before anything is unpacked.
        Spend(zip.Entries.Sum(entry => Math.Clamp(entry.Length, 0, FileLimits.UnpackedBytes + 1)));
        if (zip.Entries.Any(entry => entry.IsEncrypted))
        {
            throw new InputException($"{file.Name} has a password. Unpack it first.");
        }

        if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
        {
            throw new InputException($"{file.Name} is an OpenDocument file. Save it as xlsx or CSV.");
        }

        if (zip.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            // The workbook's own reader checks no checksums.
            foreach (ZipArchiveEntry entry in zip.Entries)
            {
                using Stream part = Checked(entry);
                part.CopyTo(Stream.Null);
            }

            read(file with { Format = FileFormat.Workbook });
            return;
        }

        ILookup<bool, ZipArchiveEntry> holdsData = zip
            .Entries.Where(entry => entry.Name != "" && !Litter().IsMatch(entry.FullName))
            .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
            .ToLookup(entry => !Paperwork().IsMatch(entry.Name));
        foreach (ZipArchiveEntry entry in holdsData[false])
        {
            report.Warn($"{InputException.Quote(entry.FullName)} in the zip file was passed over, as it is not data.");
        }

        if (!holdsData[true].Any())
        {
            throw new InputException($"{file.Name} has no data files in it. Check that it is the right zip file.");
        }

        string[] names = [.. holdsData[true].Select(entry => entry.Name).Distinct().Take(MostSiblings)];
        foreach (ZipArchiveEntry entry in holdsData[true])
        {
            Visit(
                new SourceFile($"{file.Name}/{InputException.Printable(entry.FullName)}", () => Checked(entry))
                {
                    Siblings = names,
                },
                depth + 1,
                read
            );
        }
    }

    // ZipArchive does not compare checksums, so a changed byte would be a changed reading.
    private WatchedStream Checked(ZipArchiveEntry entry)
    {
        var crc = new Crc32();
        Stream content = entry.Open();
        return new WatchedStream(
            content,
            (bytes, _) =>
            {
                work.Cancellation.ThrowIfCancellationRequested();
                crc.Append(bytes);
                if (bytes.IsEmpty && crc.GetCurrentHashAsUInt32() != entry.Crc32)
                {
                    throw new InvalidDataException("The checksum is wrong.");
                }
            },
            content
        );
    }

    private Func<Stream> Counted(Func<Stream> open)
    {
        Action<long> count = Counter();
        return () =>
        {
            Stream content = open();
            return new WatchedStream(content, (_, position) => count(position), content);
        };
    }

    // A file is read from the top more than once, but counts only once.
    private Action<long> Counter()
    {
        long counted = 0;
        return position =>
        {
            Spend(Math.Clamp(position - counted, 0, FileLimits.UnpackedBytes + 1));
            counted = Math.Max(counted, position);
        };
    }

    private void Spend(long bytes)
    {
        long most = Math.Clamp(upload.Length * FileLimits.PackingRatio, FileLimits.AlwaysUnpacked, FileLimits.UnpackedBytes);
        _unpacked += bytes;
        if (_unpacked > most)
        {
            throw new InputException(
                $"{report.Name} unpacks to more than {most >> 20:N0} MB, which is too much for a file of its size. If it is sound, unpack or split it first."
            );
        }
    }

    private void WithSeeking(SourceFile file, Action<SourceFile> use)
    {
        using Stream content = file.Open();
        if (content.CanSeek)
        {
            use(file);
            return;
        }

        using FileStream copy = TemporaryFile.Create();
        content.CopyTo(copy);
        use(file with { Open = () => Rewound(copy) });
    }

    private WatchedStream Rewound(Stream stream)
    {
        stream.Position = 0;
        long length = Math.Max(stream.Length, 1);
        return new WatchedStream(stream, (_, position) => work.Report(Math.Min((double)position / length, 1)));
    }

    [GeneratedRegex(@"(^|/)(__MACOSX/|\.[^/]*$|~\$|thumbs\.db$|desktop\.ini$)", RegexOptions.IgnoreCase)]
    private static partial Regex Litter();

    [GeneratedRegex(@"^(read_?me|licen[cs]e)|\.(pdf|md|html?|xslt?|xsd|css|png|jpe?g|docx?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Paperwork();
}
