using PumpMonitor.Monitoring.SteadyState;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>Sorts one part's steady running by duty, and keeps the mean readings and the scatter of each duty.</summary>
internal sealed class BaselineAccumulator
{
    // When there are more duties than this, the briefest is dropped.
    private const int MaxDuties = 500;

    // Half of what a file may hold, so that a later baseline can add as many.
    private const int MaxPoints = Baseline.MaxPointsOfOnePart / 2;

    // Decimals of a metre or of a percent. A smaller scatter is lost in any uncertainty.
    private const int ScatterDecimals = 3;

    private readonly MonitoredPart part;
    private readonly GraphStep[] steps;
    private readonly Signal[] used;
    private readonly Sensor[] sensors;
    private readonly List<DutyMeans> duties = [];

    // The time that could not be used, by its reason.
    private readonly Dictionary<string, TimeSpan> rejectedTime = [];

    public BaselineAccumulator(Station station, Graph graph, MonitoredPart part)
    {
        this.part = part;
        HashSet<Signal> needed = [.. part.Inputs, .. graph.SourcesOf(part.Inputs)];
        sensors = [.. station.Sensors.Where(sensor => needed.Contains(Signal.Of(sensor)))];
        steps = graph.StepsFor(part.Inputs);
        used = [.. part.Inputs, .. sensors.Select(Signal.Of)];
    }

    public string PartName => part.Name;

    public bool HasPoints { get; private set; }

    public void Add(SignalValues block, TimeSpan duration, DateTimeOffset time)
    {
        // The block holds only what the alarms read, and a baseline serves more than those.
        GraphStep.RunAll(steps, block);
        if (WhyUnfit(block) is { } reason)
        {
            rejectedTime[reason] = rejectedTime.GetValueOrDefault(reason) + duration;
            return;
        }

        SteadyStateDetector steadiness = part.Steadiness;
        DutyMeans? duty = FindDuty(block);
        if (duty is null)
        {
            if (duties.Count >= MaxDuties)
            {
                duties.Remove(duties.MinBy(known => known.Duration)!);
            }

            duty = new DutyMeans(steadiness.DutyOf(block), steadiness.RunningPumps, time, sensors, part.Comparisons);
            duties.Add(duty);
        }

        duty.Add(block, duration);
        HasPoints |= duty.Duration >= BaselineLearner.MinDuration;
    }

    public LearnedBaseline ToResult()
    {
        BaselinePoint[] points =
        [
            .. duties
                .Where(duty => duty.Duration >= BaselineLearner.MinDuration)
                .OrderByDescending(duty => duty.Duration)
                .Take(MaxPoints)
                .Select(duty => duty.ToPoint()),
        ];
        return new LearnedBaseline(part.Name, points, points.Length > 0 ? null : WhyNoPoints());
    }

    private DutyMeans? FindDuty(SignalValues block)
    {
        foreach (DutyMeans known in duties)
        {
            if (known.RunningPumps == part.Steadiness.RunningPumps && part.Steadiness.IsSameDuty(block, known.Duty))
            {
                return known;
            }
        }

        return null;
    }

    private string? WhyUnfit(SignalValues block)
    {
        Reading fitness = Reading.Worst(block[part.IsSound], block[part.Steadiness.IsSteady]);

        // A fallback's guess must not become the reference.
        foreach (Sensor sensor in sensors)
        {
            fitness = fitness.IsUsable && sensor.Fallback is not null ? block[Signal.Of(sensor)] : fitness;
        }

        return fitness.IsUsable ? Substitutes.Find(block, used)?.Reason : fitness.Reason;
    }

    private string WhyNoPoints() => duties.Count > 0 || rejectedTime.Count == 0
        ? $"{part.Name} did not hold one duty for {BaselineLearner.MinDuration.TotalSeconds} s"
        : rejectedTime.MaxBy(rejected => rejected.Value).Key;

    /// <summary>The time spent at one duty, and each sensor's mean over it.</summary>
    private sealed class DutyMeans(SteadyDuty duty, long runningPumps, DateTimeOffset firstSeen, Sensor[] sensors, IEnumerable<Comparison> comparisons)
    {
        private readonly ScatterAccumulator[] scatters = [.. comparisons.Select(comparison => new ScatterAccumulator(comparison))];
        private readonly double[] weightedSums = new double[sensors.Length];
        private readonly double[] usableSeconds = new double[sensors.Length];

        public SteadyDuty Duty => duty;

        public long RunningPumps => runningPumps;

        public TimeSpan Duration { get; private set; }

        public void Add(SignalValues block, TimeSpan duration)
        {
            Duration += duration;
            foreach (ScatterAccumulator scatter in scatters)
            {
                scatter.Add(block, duration);
            }

            for (int i = 0; i < sensors.Length; i++)
            {
                Reading reading = block[Signal.Of(sensors[i])];
                if (reading.IsUsable)
                {
                    weightedSums[i] += duration.TotalSeconds * reading.Value;
                    usableSeconds[i] += duration.TotalSeconds;
                }
            }
        }

        public BaselinePoint ToPoint()
        {
            Dictionary<string, Quantity> readings = [];
            foreach (var (i, sensor) in sensors.Index().Where(entry => usableSeconds[entry.Index] > 0))
            {
                double mean = weightedSums[i] / usableSeconds[i];
                double value = sensor.Measurand == Measurand.Contact ? Math.Round(mean) : mean;
                readings[sensor.Name] = new Quantity(sensor.Unit.FromSi(value), sensor.Unit);
            }

            return new BaselinePoint(firstSeen, Duration, readings) { Scatter = ScatterByKey() };
        }

        private Dictionary<string, Quantity> ScatterByKey()
        {
            Dictionary<string, Quantity> byKey = [];
            foreach (ScatterAccumulator scatter in scatters)
            {
                Unit unit = UnitTable.Get(scatter.Definition.ValueUnit.Symbol);
                double number = Math.Round(unit.FromSi(scatter.StandardDeviation), ScatterDecimals);
                if (number > 0)
                {
                    byKey[scatter.Definition.Key] = new Quantity(number, unit);
                }
            }

            return byKey;
        }
    }
}
