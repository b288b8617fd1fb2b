using Google.Protobuf;

namespace PumpMonitor.Tests.Contract;

/// <summary>Reads the metrics of a birth message, by the field numbers of Sparkplug B's schema.</summary>
internal static class SparkplugBirth
{
    private const int PayloadMetrics = 2;
    private const int MetricName = 1;
    private const int MetricDatatype = 4;
    private const int MetricProperties = 9;
    private const int PropertyKeys = 1;
    private const int PropertyValues = 2;
    private const int PropertyString = 8;

    /// <summary>Each metric with its type and properties, as in "pump1/head_m datatype=10 Quality engUnit=m".</summary>
    public static IEnumerable<string> Metrics(byte[] payload)
    {
        foreach (ByteString bytes in Fields(ByteString.CopyFrom(payload))[PayloadMetrics].Cast<ByteString>())
        {
            ILookup<int, object> metric = Fields(bytes);
            IEnumerable<string> properties = metric[MetricProperties].Cast<ByteString>().SelectMany(Properties);
            yield return string.Join(' ', [Text(metric[MetricName].Single()), $"datatype={metric[MetricDatatype].Single()}", .. properties]);
        }
    }

    private static IEnumerable<string> Properties(ByteString bytes)
    {
        ILookup<int, object> set = Fields(bytes);
        foreach ((object key, object value) in set[PropertyKeys].Zip(set[PropertyValues]))
        {
            object? text = Fields((ByteString)value)[PropertyString].SingleOrDefault();
            yield return text is null ? Text(key) : $"{Text(key)}={Text(text)}";
        }
    }

    private static string Text(object field) => ((ByteString)field).ToStringUtf8();

    private static ILookup<int, object> Fields(ByteString message)
    {
        List<(int Number, object Value)> fields = [];
        using CodedInputStream input = new(message.ToByteArray());
        for (uint tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            object value = WireFormat.GetTagWireType(tag) switch
            {
                WireFormat.WireType.LengthDelimited => input.ReadBytes(),
                WireFormat.WireType.Fixed64 => input.ReadFixed64(),
                WireFormat.WireType.Fixed32 => input.ReadFixed32(),
                _ => input.ReadUInt64(),
            };
            fields.Add((WireFormat.GetTagFieldNumber(tag), value));
        }

        return fields.ToLookup(field => field.Number, field => field.Value);
    }
}
