using System.Buffers.Binary;
using System.Net.Sockets;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Modbus;

/// <summary>Reads registers over one line, a request at a time. It cannot write: a drive's control word lies among its readings.</summary>
public sealed class ModbusClient
{
    private const int Refusal = 0x80, LongestFrame = 256, TcpHeader = 6;

    private readonly Func<TimeSpan, IByteLink> open;
    private readonly TimeProvider time;
    private readonly HashSet<int> mayAnswerLate = [];
    private readonly Lock gate = new();
    private IByteLink? link;
    private ushort transaction;
    private int users;

    internal ModbusClient(Func<TimeSpan, IByteLink> open, TimeProvider time)
    {
        this.open = open;
        this.time = time;
    }

    internal void Take()
    {
        lock (gate)
        {
            users++;
        }
    }

    internal void Release()
    {
        lock (gate)
        {
            if (--users == 0)
            {
                Close();
            }
        }
    }

    /// <param name="data">Two bytes for each register, as sent.</param>
    /// <returns>The unit's exception code, if it refuses.</returns>
    internal int? Read(ModbusConnection unit, RegisterTable table, int address, Span<byte> data, TimeSpan timeout)
    {
        ReadOnlySpan<byte> request = [(byte)unit.UnitId, (byte)table, (byte)(address >> 8), (byte)address, 0, (byte)(data.Length / 2)];
        lock (gate)
        {
            bool wasOpen = link is not null;
            try
            {
                return Ask(unit, request, data, timeout);
            }
            catch (Exception failure) when (wasOpen && failure is EndOfStreamException or SocketException)
            {
                // Many devices close a connection that was idle, which is no fault.
                return Ask(unit, request, data, timeout);
            }
        }
    }

    private static int Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return crc;
    }

    private int? Ask(ModbusConnection unit, ReadOnlySpan<byte> request, Span<byte> data, TimeSpan timeout)
    {
        try
        {
            link ??= open(timeout);
            if (mayAnswerLate.Contains(unit.UnitId))
            {
                // An RTU answer does not say which register it holds. The first after a failure may be an old one, with the right one behind it.
                Exchange(unit, request, data, timeout);
                DiscardUntilQuiet(unit, timeout);
                mayAnswerLate.Remove(unit.UnitId);
            }

            return Exchange(unit, request, data, timeout);
        }
        catch (Exception failure)
        {
            if (unit.Line.IsRtu && failure is DeviceException)
            {
                mayAnswerLate.Add(unit.UnitId);
            }

            Close();
            throw;
        }
    }

    private int? Exchange(ModbusConnection unit, ReadOnlySpan<byte> request, Span<byte> data, TimeSpan timeout)
    {
        bool isRtu = unit.Line.IsRtu;
        if (isRtu)
        {
            DiscardUntilQuiet(unit, unit.Line.FrameGap);
        }

        int crc = Crc(request), start = isRtu ? 0 : TcpHeader;
        transaction++;
        link!.Write(isRtu ? [.. request, (byte)crc, (byte)(crc >> 8)] : [(byte)(transaction >> 8), (byte)transaction, 0, 0, 0, 6, .. request]);

        // Unit, function and a byte count or exception code tell how long the rest is.
        long askedAt = time.GetTimestamp();
        timeout += (13 + data.Length) * unit.Line.ByteTime;
        Span<byte> frame = stackalloc byte[TcpHeader + 5 + data.Length];
        Fill(unit, frame[..(start + 3)], 0, askedAt, timeout);
        bool isRefusal = frame[start + 1] == (request[1] | Refusal);
        int length = isRefusal ? 3 : 3 + data.Length;
        if (frame[start] != request[0] || !(isRefusal || (frame[start + 1] == request[1] && frame[start + 2] == data.Length)))
        {
            throw unit.Garbled();
        }

        frame = frame[..(start + length + (isRtu ? 2 : 0))];
        Fill(unit, frame, start + 3, askedAt, timeout);
        if (isRtu ? Crc(frame) != 0 : BinaryPrimitives.ReadUInt16BigEndian(frame) != transaction || BinaryPrimitives.ReadInt32BigEndian(frame[2..]) != length)
        {
            throw unit.Garbled();
        }

        frame[(start + 3)..(start + length)].CopyTo(data);
        return isRefusal ? frame[start + 2] : null;
    }

    // One deadline for the whole answer, so that a trickle of bytes cannot prolong it.
    private void Fill(ModbusConnection unit, Span<byte> frame, int filled, long askedAt, TimeSpan timeout)
    {
        while (filled < frame.Length)
        {
            TimeSpan left = timeout - time.GetElapsedTime(askedAt);
            int count = link!.Read(frame[filled..], left > TimeSpan.Zero ? left : TimeSpan.Zero);
            if (count <= 0)
            {
                throw filled == 0 ? unit.Silent() : unit.Garbled();
            }

            filled += count;
        }
    }

    private void DiscardUntilQuiet(ModbusConnection unit, TimeSpan quiet)
    {
        Span<byte> ignored = stackalloc byte[LongestFrame];
        long startedAt = time.GetTimestamp();
        for (int total = 0; link!.Read(ignored, quiet) is > 0 and var count;)
        {
            total += count;
            if (total > 2 * LongestFrame || time.GetElapsedTime(startedAt) > quiet + TimeSpan.FromSeconds(1))
            {
                throw new DeviceException($"{unit.Bus} is never quiet", "Remove any other master from the line, and check its bias and termination resistors.");
            }
        }
    }

    private void Close()
    {
        IByteLink? closing = link;
        link = null;
        closing?.Dispose();
    }
}
