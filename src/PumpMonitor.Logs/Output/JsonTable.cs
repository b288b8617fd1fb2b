using System.Text.Json;

namespace PumpMonitor.Logs.Output;

/// <summary>
/// JSON messages as CSV, with a column for each path that any of them has.
/// What stands under <c>values</c> loses that prefix and comes last, since it differs from message to message.
/// </summary>
public static class JsonTable
{
    private const string Values = "values.";

    /// <param name="messages">Read twice: once for the columns.</param>
    /// <param name="leftOut">Keys at the top of a message that get no column.</param>
    public static void Write(IEnumerable<byte[]> messages, Stream output, IReadOnlyList<string> leftOut)
    {
        string[] columns =
        [
            .. messages.SelectMany(message => Cells(message).Keys).Prepend("time").Distinct()
                .Where(column => !leftOut.Contains(column.Split('.')[0]))
                .OrderBy(column => column.StartsWith(Values, StringComparison.Ordinal)),
        ];
        using StreamWriter text = CsvText.NewWriter(output);
        text.WriteLine(
            string.Join(',', columns.Select(column => CsvText.Of(column.StartsWith(Values, StringComparison.Ordinal) ? column[Values.Length..] : column))));
        foreach (Dictionary<string, string> cells in messages.Select(Cells))
        {
            text.WriteLine(string.Join(',', columns.Select(column => cells.GetValueOrDefault(column))));
        }
    }

    private static Dictionary<string, string> Cells(byte[] message)
    {
        using JsonDocument json = JsonDocument.Parse(message);
        Dictionary<string, string> cells = [];
        Add(json.RootElement, "");
        return cells;

        void Add(JsonElement holder, string prefix)
        {
            foreach (JsonProperty entry in holder.EnumerateObject())
            {
                if (entry.Value.ValueKind == JsonValueKind.Object)
                {
                    Add(entry.Value, $"{prefix}{entry.Name}.");
                }
                else
                {
                    cells[prefix + entry.Name] = entry.Value.ValueKind switch
                    {
                        JsonValueKind.String => CsvText.Of(entry.Value.GetString()!),
                        JsonValueKind.Array => CsvText.Of(entry.Value.GetRawText()),
                        JsonValueKind.Null => "",
                        _ => entry.Value.GetRawText(),
                    };
                }
            }
        }
    }
}
