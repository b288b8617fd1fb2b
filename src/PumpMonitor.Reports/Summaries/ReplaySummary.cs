using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Reports.Replay;

namespace PumpMonitor.Reports.Summaries;

/// <summary>One alarm over a whole log.</summary>
public sealed record AlarmHistory(AlarmState First, long FirstLine)
{
    public int Raises { get; internal set; }

    /// <summary>The alarm that last led it, if it was led in most of its rows.</summary>
    public string? Cause => 2 * LedRows > Rows ? LastLeader : null;

    internal string? LastLeader { get; set; }

    internal long Rows { get; set; }

    internal long LedRows { get; set; }

    public TimeSpan Active { get; internal set; }
}

/// <summary>One reason for bad or uncertain values, and how many rows have it.</summary>
public sealed record Doubt(string Reason, Status Status, long FirstLine)
{
    public long Rows { get; internal set; }

    internal long LastSeq { get; set; }
}

/// <summary>What an operator wants to know of a whole log. Its size does not grow with the log.</summary>
public sealed class ReplaySummary
{
    // The first row and rows after a gap stand for no time, but must count when they are all there is.
    private const double MinWeight = 1e-9;

    private readonly Dictionary<string, AlarmHistory> alarms = [];
    private readonly Dictionary<string, Doubt> doubts = [];
    private readonly Dictionary<string, string?> leaders = [];
    private Spread[] spreads = [];
    private (Field? Running, Field? Flow)[] ofPump = [];
    private TimeSpan elapsed;

    public Frame? First { get; private set; }

    /// <summary>Holds the totals.</summary>
    public Frame? Last { get; private set; }

    /// <summary>The monitor that the log went through, with what it has learned.</summary>
    public StationMonitor? Monitor { get; private set; }

    public int Gaps { get; private set; }

    public TimeSpan TimeInGaps { get; private set; }

    /// <summary>The worst first, except that a leading alarm stands just before those that it explains.</summary>
    public IEnumerable<AlarmHistory> Alarms => alarms.Values.OrderByDescending(alarm => alarm.First.Severity).ThenBy(alarm => alarm.FirstLine)
        .GroupBy(alarm => alarm.Cause ?? alarm.First.Id).SelectMany(group => group.OrderBy(alarm => alarm.Cause is not null));

    public IEnumerable<Doubt> Doubts => doubts.Values.OrderByDescending(doubt => doubt.Status).ThenByDescending(doubt => doubt.Rows);

    public IReadOnlyList<EstimateCheck> EstimateChecks { get; private set; } = [];

    /// <summary>
    /// Weighted by time, and for a pump only while it runs. An efficiency is weighted by the energy put in, so it is energy out over energy in;
    /// a specific energy is weighted by volume.
    /// </summary>
    public Spread this[Field field] => spreads[field.Index];

    /// <summary>Null when the station never supplies this key.</summary>
    public Spread? this[string? part, ValueDefinition key] => part is not null && Last?.Layout.Find(part, key) is { } field ? this[field] : null;

    public void Add(ReplayedRow row)
    {
        Frame frame = row.Frame;
        if (First is null)
        {
            First = frame;
            Monitor = row.Engine;
            spreads = [.. frame.Layout.Fields.Select(_ => new Spread())];
            ofPump =
            [
                .. from part in frame.Layout.Parts
                   from field in part.Fields
                   select (part[RunningValues.Running], part[EstimateValues.EstimatedFlow] ?? part[MeasuredValues.Flow]),
            ];
            EstimateChecks = [.. frame.Layout.Parts.SelectMany(EstimateCheck.Of)];
        }

        if (row.Step == TimeSpan.Zero && row.Elapsed > elapsed)
        {
            (Gaps, TimeInGaps) = (Gaps + 1, TimeInGaps + (row.Elapsed - elapsed));
        }

        AddAlarms(row);
        foreach (Field field in frame.Layout.Fields)
        {
            AddValue(row, field);
        }

        foreach (EstimateCheck check in EstimateChecks)
        {
            check.Add(Last, frame);
        }

        (Last, elapsed) = (frame, row.Elapsed);
    }

    private void AddAlarms(ReplayedRow row)
    {
        foreach (string active in Last?.Alarms ?? [])
        {
            alarms[active].Active += row.Step;
        }

        foreach (AlarmState raised in row.AlarmEvents.Where(alarmEvent => alarmEvent.Change == AlarmChange.Raised).Select(alarmEvent => alarmEvent.State))
        {
            alarms.TryAdd(raised.Id, new AlarmHistory(raised, row.Line));
            alarms[raised.Id].Raises++;
        }

        foreach (AlarmEvent alarmEvent in row.AlarmEvents)
        {
            leaders[alarmEvent.State.Id] = alarmEvent.State.Cause;
        }

        foreach (var (history, leader) in row.Frame.Alarms.Select(id => (alarms[id], leaders[id])))
        {
            history.Rows++;
            if (leader is not null)
            {
                history.LedRows++;
                history.LastLeader = leader;
            }
        }
    }

    private void AddValue(ReplayedRow row, Field field)
    {
        Frame frame = row.Frame;
        Reading value = frame[field];
        if (value.Status is Status.Uncertain or Status.Bad && !field.Definition.IsAlternative)
        {
            Doubt doubt = doubts.GetValueOrDefault(value.Reason!) ?? (doubts[value.Reason!] = new Doubt(value.Reason!, value.Status, row.Line));
            (doubt.Rows, doubt.LastSeq) = (doubt.Rows + (doubt.LastSeq == frame.Seq ? 0 : 1), frame.Seq);
        }

        if (value.Status == Status.Bad)
        {
            spreads[field.Index].Miss(row.Step.TotalSeconds);
        }
        else if (ofPump[field.Index].Running is not { } running || frame[running].Value == 1)
        {
            Weigh(row, field, value);
        }
    }

    private void Weigh(ReplayedRow row, Field field, Reading value)
    {
        Spread spread = spreads[field.Index];
        double seconds = Math.Max(row.Step.TotalSeconds, MinWeight);
        double Energy() => seconds * double.MaxNumber(0, row.Engine.PowerBehind(field));
        switch (field.Definition.Kind)
        {
            case ValueKind.Efficiency:
                // An efficiency over 100 % is a wrong reading, and must not raise the mean.
                if (value.Value <= 100)
                {
                    spread.Add(row.Frame, value with { Value = Math.Max(0, value.Value) }, Energy());
                }

                break;
            case ValueKind.EnergyPerVolume when value.IsUsable:
                spread.Add(row.Frame, value, seconds * double.MaxNumber(0, row.Frame[ofPump[field.Index].Flow!].Value));
                break;
            case ValueKind.EnergyPerVolume:
                // Running against a shut valve is part of what the water costs.
                spread.AddToSum(Energy());
                break;
            default:
                if (value.IsUsable)
                {
                    spread.Add(row.Frame, value, seconds);
                }

                break;
        }
    }
}
