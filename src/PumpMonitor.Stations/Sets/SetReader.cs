using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Sets;

/// <summary>Declares and reads the entries of <c>sets</c>.</summary>
internal sealed class SetReader(PartNames names, IReadOnlyList<StationPump> pumps)
{
    private static readonly SettingDefinition<IReadOnlyList<Setting>> Pumps =
        Define.List("pumps", new TextShape("a pump's name"), help: "The pumps that work side by side.").Required(example: "[p1, p2]");

    private static readonly SettingDefinition<double?> Holds = Define
        .GaugePressure("holds", help: "The pressure that its drives hold at the pumps' `discharge`. Leave it out for a plain group.")
        .WithExample("5 barg");

    private readonly Dictionary<string, string> setOfPump = [];

    public static SettingDefinition<IReadOnlyList<Setting>> Definition { get; } =
        Define.Map("sets", [Pumps, Holds, PartNames.Title], help: "Booster sets, and other groups of pumps.");

    public StationSet? Read(string name, Section section)
    {
        Setting? list = Pumps.Find(section);
        IReadOnlyList<Setting> items = Pumps.Parse(list);
        if (items.Count == 0)
        {
            list?.Refuse("A set needs at least one pump, as in 'pumps: [p1, p2]'.");
        }

        StationPump[] members = [.. items.Select(item => ReadMember(name, item)).OfType<StationPump>()];
        double? holds = Holds.Read(section);
        return members.Length == 0 ? null : new StationSet(name, members, holds);
    }

    private StationPump? ReadMember(string set, Setting item)
    {
        if (names.ReadName(item, PartKind.Pump) is not { } pump)
        {
            return null;
        }

        if (!setOfPump.TryAdd(pump, set))
        {
            item.Refuse($"{Words.Quote(pump)} is in the set '{setOfPump[pump]}' already. List each pump once.");
            return null;
        }

        return pumps.FirstOrDefault(candidate => candidate.Name == pump);
    }
}
