namespace PumpMonitor.Storage.Totals;

/// <summary>A change that a user makes to the totals, in the words that they typed.</summary>
public abstract record TotalsEdit
{
    private TotalsEdit()
    {
    }

    /// <summary>Adds the totals of a part that has left the station to those of one that is in it.</summary>
    public sealed record Rename(string OldPart, string NewPart) : TotalsEdit;

    /// <param name="Total">Such as "p1.volume_m3".</param>
    /// <param name="Value">Such as "12345 m3".</param>
    public sealed record SetValue(string Total, string Value) : TotalsEdit;

    /// <summary>Drops the totals of a part that has left the station.</summary>
    public sealed record Forget(string Part) : TotalsEdit;
}
