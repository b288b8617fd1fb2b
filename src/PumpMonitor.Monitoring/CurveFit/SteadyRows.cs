using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>A row of a log.</summary>
/// <param name="Readings">Those of the station's sensors, and then whether each of its pumps ran.</param>
internal sealed record LogRow(long Number, TimeSpan Elapsed, DateTimeOffset Time, Reading[] Readings);

/// <param name="Flow">What the meter read, in m³/h.</param>
/// <param name="Running">The pumps that ran, of those that the meter measures.</param>
internal sealed record SteadyRow(LogRow Row, string Meter, double Flow, string[] Running);

/// <summary>
/// Collects the rows in which one meter's pumps ran steadily: the rows before and after have the same pumps, speeds and flow.
/// A row that holds a start or a stop is a mean of unlike things, and a cavitating pump is off its curve.
/// </summary>
internal sealed class SteadyRows(MeterGroup group)
{
    // From one row to the next: as a part of the flow, and in per cent of the curve's speed.
    private const double MaxFlowChange = 0.05;
    private const double MaxSpeedChange = 1.5;

    // A longer log is thinned evenly, for each combination of running pumps by itself, so that a rare one is not lost.
    private const int MaxRowsOfCombination = 500;

    private static readonly TimeSpan MinTimeAfterStartOrStop = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, ThinnedRows> byCombination = [];
    private Duty? last;
    private bool lastFollowedItsLike;
    private TimeSpan lastStartOrStop;

    public MeterGroup Group => group;

    public IEnumerable<SteadyRow> Rows => byCombination.Values.SelectMany(rows => rows.Kept);

    public void Add(LogRow row, Frame frame, bool followsGap)
    {
        Duty duty = DutyIn(row, frame);
        if (followsGap || duty.Combination != last?.Combination)
        {
            lastStartOrStop = row.Elapsed;
        }
        else if (frame[group.Meter, MeasuredValues.Flow]!.Value.Has(QualityReasons.Missing))
        {
            // A borrowed meter often logs less often than the station, which leaves blank cells between its readings.
            return;
        }

        bool isLikeLast = !followsGap && last is not null && duty.IsLike(last);
        if (isLikeLast && lastFollowedItsLike)
        {
            byCombination.TryAdd(duty.Combination, new ThinnedRows());
            byCombination[duty.Combination].Add(last!.Row);
        }

        last = duty;
        lastFollowedItsLike = isLikeLast && row.Elapsed - lastStartOrStop >= MinTimeAfterStartOrStop;
    }

    private Duty DutyIn(LogRow row, Frame frame)
    {
        Reading[] states = [.. group.Pumps.Select(pump => frame[pump.Name, RunningValues.Running]!.Value)];
        string[] names = [.. group.Pumps.Where((_, i) => states[i].IsOn).Select(pump => pump.Name)];
        Reading flow = frame[group.Meter, MeasuredValues.Flow]!.Value;
        bool isMeasured = flow.Value > 0 && !flow.Has(QualityReasons.Fallback | QualityReasons.AtRangeLimit | QualityReasons.Frozen);
        bool cavitates = names.Any(name => frame[name, NpshValues.Margin]?.Value < 0);
        return new Duty(
            new SteadyRow(row, group.Meter, flow.Value, names),
            Combination: string.Join(' ', names),
            Speeds: [.. names.Select(name => frame[name, DutyValues.RelativeSpeed]?.Value ?? 0)],
            IsSound: isMeasured && names.Length > 0 && states.All(state => state.IsUsable) && !cavitates);
    }

    private sealed record Duty(SteadyRow Row, string Combination, double[] Speeds, bool IsSound)
    {
        public bool IsLike(Duty other) =>
            IsSound && other.IsSound && Combination == other.Combination
            && Math.Abs(Row.Flow - other.Row.Flow) <= MaxFlowChange * Row.Flow
            && Speeds.Zip(other.Speeds).All(pair => Math.Abs(pair.First - pair.Second) <= MaxSpeedChange);
    }

    private sealed class ThinnedRows
    {
        private long seen;
        private long stride = 1;

        public List<SteadyRow> Kept { get; private set; } = [];

        public void Add(SteadyRow row)
        {
            if (seen++ % stride == 0)
            {
                Kept.Add(row);
            }

            if (Kept.Count > MaxRowsOfCombination)
            {
                Kept = [.. Kept.Where((_, i) => i % 2 == 0)];
                stride *= 2;
            }
        }
    }
}
