using System.Buffers.Binary;
using System.Numerics;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Engine.Days;

/// <summary>A tally as it is stored. Today's is written with every commit, so the format is binary and small, to spare the card.</summary>
public static class DayTallyFormat
{
    private const byte Version = 1;

    public static byte[] Write(DayTally day)
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        writer.Write(Version);
        writer.Write(day.Day.Date.DayNumber);
        writer.Write(day.Day.From.UtcTicks);
        writer.Write(day.Day.To.UtcTicks);
        writer.Write(day.Until.UtcTicks);
        writer.Write(day.Watched.Ticks);
        writer.Write((byte)day.Clock);
        writer.Write(day.HasUnmeteredPump);
        writer.Write(day.Price?.PerKilowattHour ?? double.NaN);
        writer.Write(day.Price?.Currency ?? "");
        writer.Write7BitEncodedInt(day.Tallies.Count);
        foreach (var (key, tally) in day.Tallies)
        {
            writer.Write(key.Part);
            writer.Write(key.Key);
            writer.Write((byte)key.Statistic);
            writer.Write(tally.Amount);
            writer.Write((float)tally.UsableSeconds);
            writer.Write((float)tally.IdleSeconds);
            writer.Write((float)tally.UncertainAmount);
            writer.Write((float)tally.PeakRate);
            writer.Write7BitEncodedInt((int)tally.Reasons);
        }

        writer.Write7BitEncodedInt(day.Alarms.Count);
        foreach (DayAlarm alarm in day.Alarms.Values)
        {
            writer.Write(alarm.Id);
            writer.Write((byte)alarm.Severity);
            writer.Write7BitEncodedInt(alarm.Raised);
            writer.Write(alarm.Active.Ticks);
        }

        // SQLite does not notice a changed byte within a row, and here that would be another number.
        writer.Write(Checksum(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    /// <returns>Null if it is damaged, or of a version that this release does not know.</returns>
    public static DayTally? Read(byte[] saved)
    {
        if (saved is not [Version, _, _, _, _, ..] || Checksum(saved.AsSpan(..^4)) != BinaryPrimitives.ReadUInt32LittleEndian(saved.AsSpan(^4)))
        {
            return null;
        }

        using BinaryReader reader = new(new MemoryStream(saved, 1, saved.Length - 1));
        DayTally day = new(new LocalDay(DateOnly.FromDayNumber(reader.ReadInt32()), From: ReadTime(reader), To: ReadTime(reader)))
        {
            Until = ReadTime(reader),
            Watched = TimeSpan.FromTicks(reader.ReadInt64()),
            Clock = (DayClock)reader.ReadByte(),
            HasUnmeteredPump = reader.ReadBoolean(),
        };
        EnergyPrice price = new(reader.ReadDouble(), reader.ReadString());
        day.Price = double.IsNaN(price.PerKilowattHour) ? null : price;
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            Tally tally = day.TallyOf(new TallyKey(Part: reader.ReadString(), Key: reader.ReadString(), (Statistic)reader.ReadByte()));
            tally.Amount = reader.ReadDouble();
            tally.UsableSeconds = reader.ReadSingle();
            tally.IdleSeconds = reader.ReadSingle();
            tally.UncertainAmount = reader.ReadSingle();
            tally.PeakRate = reader.ReadSingle();
            tally.Reasons = (QualityReasons)reader.Read7BitEncodedInt();
        }

        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            day.Add(new DayAlarm(reader.ReadString(), (Severity)reader.ReadByte(), reader.Read7BitEncodedInt(), TimeSpan.FromTicks(reader.ReadInt64())));
        }

        return day;
    }

    private static DateTimeOffset ReadTime(BinaryReader reader) => new(reader.ReadInt64(), TimeSpan.Zero);

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = BitOperations.Crc32C(crc, next);
        }

        return crc;
    }
}
