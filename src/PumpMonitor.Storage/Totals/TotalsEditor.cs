using PumpMonitor.Engine;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Storage.Totals;

/// <summary>Checks a user's edit, and makes it in the ledger and the engine. A running service and a stopped one both use it.</summary>
internal sealed class TotalsEditor(TotalsLedger ledger, StationEngine engine)
{
    private const string ReloadFirst = "A running service must be reloaded before it knows a changed station file.";

    /// <returns>What was done, or why nothing was, in whole sentences.</returns>
    public Result<string> Apply(TotalsEdit edit)
    {
        ledger.RestoreInto(engine);
        if (ledger.List(engine.Layout) is not { } totals)
        {
            return Refuse("The stored totals cannot be read, so nothing was changed.");
        }

        return edit switch
        {
            TotalsEdit.Rename rename => Rename(rename.OldPart, rename.NewPart, totals),
            TotalsEdit.SetValue set => Set(set.Total, set.Value, totals),
            TotalsEdit.Forget forget => Forget(forget.Part, totals),
            _ => throw new ArgumentOutOfRangeException(nameof(edit)),
        };
    }

    private static Result<string> Refuse(string reason) => Result.None<string>(reason);

    private static string Describe(IEnumerable<ListedTotal> totals) => Words.List(totals.Select(total => $"{total.Key} {total.Sum:0.###}"), "and");

    private static Result<double> Parse(string text, ValueDefinition definition)
    {
        if (UnitTable.Find(definition.Unit) is not { } unit)
        {
            return uint.TryParse(text, out uint count) ? count : Result.None<double>($"{Words.Quote(text)} is not a count. Write a whole number, such as 120.");
        }

        Result<Quantity> stated = Quantity.Parse(text, unit.Dimension);
        if (!stated.HasValue)
        {
            return Result.None<double>(stated.Reason);
        }

        return stated.Value.Si >= 0 ? unit.FromSi(stated.Value.Si) : Result.None<double>("A total cannot be negative.");
    }

    private Result<string> Rename(string oldPart, string newPart, List<ListedTotal> totals)
    {
        if (WhyNoOrphan(oldPart, totals) is { } reason)
        {
            return Refuse(reason);
        }

        ListedTotal[] moved = [.. totals.Where(total => total.Part == oldPart)];
        ListedTotal[] counted = [.. totals.Where(total => total.State == TotalState.Counted)];
        if (!counted.Any(total => total.Part == newPart))
        {
            string choices = Words.Suggest(newPart, counted.Select(total => total.Part).Distinct());
            return Refuse($"The station has no part {Words.Quote(newPart)} that counts totals. {choices} {ReloadFirst}");
        }

        if (!counted.Any(total => total.Part == newPart && moved.Any(old => old.Key == total.Key)))
        {
            return Refuse($"{newPart} counts none of the totals of {oldPart}, which are {Words.List(moved.Select(total => total.Key), "and")}.");
        }

        ledger.Move(engine, moved.Select(total => (total.Name, ListedTotal.NameOf(newPart, total.Key))));
        return $"Moved the totals of {oldPart} to {newPart}, on top of its own: {Describe(moved)}.";
    }

    private Result<string> Set(string name, string text, List<ListedTotal> totals)
    {
        ListedTotal[] counted = [.. totals.Where(total => total.State == TotalState.Counted)];
        if (Array.Find(counted, total => total.Name == name) is not { } found)
        {
            return Refuse($"The station counts no total {Words.Quote(name)}. {Words.Suggest(name, counted.Select(total => total.Name))}".TrimEnd());
        }

        Field field = engine.Layout.Fields.First(candidate => candidate.Part == found.Part && candidate.Definition.Key == found.Key);
        Result<double> value = Parse(text, field.Definition);
        if (!value.HasValue)
        {
            return Refuse($"{name}: {value.Reason}");
        }

        ledger.Set(engine, name, value.Value);
        string WithUnit(double sum) => $"{sum:0.###} {field.Definition.Unit}".TrimEnd();
        return $"Set {name} to {WithUnit(value.Value)}. It was {WithUnit(found.Sum)}.";
    }

    private Result<string> Forget(string part, List<ListedTotal> totals)
    {
        if (WhyNoOrphan(part, totals) is { } reason)
        {
            return Refuse(reason);
        }

        ListedTotal[] dropped = [.. totals.Where(total => total.Part == part)];
        ledger.Drop(dropped.Select(total => total.Name));
        return $"Forgot the totals of {part}: {Describe(dropped)}.";
    }

    private string? WhyNoOrphan(string part, List<ListedTotal> totals)
    {
        string[] orphans = [.. totals.Where(total => total.State == TotalState.Orphaned).Select(total => total.Part).Distinct()];
        if (engine.Layout.Parts.Any(candidate => candidate.Name == part))
        {
            return $"{Words.Quote(part)} is still in the station, so it keeps its totals. Rename or remove it there first. {ReloadFirst}";
        }

        return orphans.Contains(part) ? null : $"No totals are stored for {Words.Quote(part)}. {Words.Suggest(part, orphans)}".TrimEnd();
    }
}
