using System.Text.Json;
using PumpMonitor.Storage.Totals;

namespace PumpMonitor.Totals;

/// <summary>An edit of the totals, as it passes through the service's socket.</summary>
internal static class TotalsRequest
{
    private const string Rename = "rename_totals";
    private const string Set = "set_total";
    private const string Forget = "forget_totals";

    public static (string Key, string? Value)[] Of(TotalsEdit edit) => edit switch
    {
        TotalsEdit.Rename rename => [("action", Rename), ("old", rename.OldPart), ("new", rename.NewPart)],
        TotalsEdit.SetValue set => [("action", Set), ("total", set.Total), ("value", set.Value)],
        TotalsEdit.Forget forget => [("action", Forget), ("part", forget.Part)],
        _ => throw new ArgumentOutOfRangeException(nameof(edit)),
    };

    /// <returns>Null for a request of another kind.</returns>
    public static TotalsEdit? Read(JsonElement request)
    {
        string Text(string key) => request.GetProperty(key).GetString() ?? "";
        return Text("action") switch
        {
            Rename => new TotalsEdit.Rename(Text("old"), Text("new")),
            Set => new TotalsEdit.SetValue(Text("total"), Text("value")),
            Forget => new TotalsEdit.Forget(Text("part")),
            _ => null,
        };
    }
}
