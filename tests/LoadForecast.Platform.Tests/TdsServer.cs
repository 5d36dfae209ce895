using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LoadForecast.Platform.Tests;

/// <summary>
/// Speaks just enough of SQL Server's protocol, MS-TDS, to drive the real client on loopback. It lets anyone in, runs no SQL,
/// and gives every command the same answer.
/// </summary>
internal sealed class TdsServer : IDisposable
{
    private const byte Batch = 0x01,
        Reply = 0x04,
        Login = 0x10,
        PreLogin = 0x12;

    private const byte LastPacket = 1;

    private const int HeaderBytes = 8,
        PacketBytes = 8000;

    // Where the two options are, and then they: version 16, and no encryption.
    private static readonly byte[] Greeting = [0, 0, 11, 0, 6, 1, 0, 17, 0, 1, 0xFF, 16, 0, 0, 0, 0, 0, 2];

    // A collation, and then the acknowledgement: TDS 7.4 from a nameless server of version 16.
    private static readonly byte[] Welcome =
    [
        .. Token(0xE3, [7, 5, 0x09, 0x04, 0xD0, 0, 0x34, 0]),
        .. Token(0xAD, [1, 0x74, 0, 0, 4, 0, 16, 0, 0, 0]),
        .. Done(failed: false),
    ];

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly byte[] _answer;

    private TdsServer(byte[] answer)
    {
        _answer = answer;
        _listener.Start();
        _ = Task.Run(ListenAsync);
    }

    public string ConnectionString =>
        $"Server=127.0.0.1,{((IPEndPoint)_listener.LocalEndpoint).Port};User Id=none;Password=none;Encrypt=false";

    /// <summary>The commands without parameters that it was sent.</summary>
    public ConcurrentQueue<string> Batches { get; } = [];

    /// <summary>Before an answer's last packet.</summary>
    public TimeSpan Pause { get; set; }

    public static TdsServer Failing(int number)
    {
        byte[] message = Encoding.Unicode.GetBytes("Synthetic fault.");
        byte[] error = [.. Bytes(number), 1, 16, .. Bytes(message.Length / 2)[..2], .. message, 0, 0, .. Bytes(1)];
        return new([.. Token(0xAA, error), .. Done(failed: true)]);
    }

    /// <summary>Rows of one varbinary(max) column.</summary>
    public static TdsServer Giving(params byte[][] values)
    {
        List<byte> answer = [0x81, 1, 0, .. Bytes(0), 0, 0, 0xA5, 0xFF, 0xFF, 0];
        foreach (byte[] value in values)
        {
            answer.AddRange([0xD1, .. Bytes(value.Length), .. Bytes(0), .. Bytes(value.Length), .. value, .. Bytes(0)]);
        }

        return new([.. answer, .. Done(failed: false)]);
    }

    public void Dispose() => _listener.Dispose();

    private static byte[] Bytes(int number) => BitConverter.GetBytes(number);

    private static byte[] Token(byte type, byte[] content) => [type, .. Bytes(content.Length)[..2], .. content];

    private static byte[] Done(bool failed) => [0xFD, (byte)(failed ? 2 : 0), .. new byte[11]];

    private static async Task<(byte Type, byte[] Message)> ReceiveAsync(Stream stream)
    {
        var header = new byte[HeaderBytes];
        List<byte> message = [];
        do
        {
            await stream.ReadExactlyAsync(header);
            var part = new byte[BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(2)) - HeaderBytes];
            await stream.ReadExactlyAsync(part);
            message.AddRange(part);
        } while ((header[1] & LastPacket) == 0);
        return (header[0], [.. message]);
    }

    // It ends by throwing once the listener is disposed, as a conversation does when its client leaves.
    private async Task ListenAsync()
    {
        while (true)
        {
            _ = ConverseAsync(await _listener.AcceptSocketAsync());
        }
    }

    private async Task ConverseAsync(Socket client)
    {
        await using var stream = new NetworkStream(client, ownsSocket: true);
        while (true)
        {
            (byte type, byte[] request) = await ReceiveAsync(stream);
            if (type == Batch)
            {
                // The text follows some headers, which start with their length.
                Batches.Enqueue(Encoding.Unicode.GetString(request[BitConverter.ToInt32(request)..]));
            }

            await SendAsync(
                stream,
                type switch
                {
                    PreLogin => Greeting,
                    Login => Welcome,
                    _ => _answer,
                }
            );
        }
    }

    private async Task SendAsync(Stream stream, byte[] message)
    {
        byte[][] parts = [.. message.Chunk(PacketBytes - HeaderBytes)];
        foreach ((int i, byte[] part) in parts.Index())
        {
            bool isLast = i == parts.Length - 1;
            int length = HeaderBytes + part.Length;
            byte[] packet =
            [
                Reply,
                (byte)(isLast ? LastPacket : 0),
                (byte)(length >> 8),
                (byte)length,
                0,
                0,
                (byte)(i + 1),
                0,
                .. part,
            ];
            await Task.Delay(isLast && i > 0 ? Pause : TimeSpan.Zero);
            await stream.WriteAsync(packet);
        }
    }
}
