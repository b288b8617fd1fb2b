using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Wells;
using PumpMonitor.Stations.Meters;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.Running;

/// <summary>Liquid runs back through a stopped pump. A meter that several pumps share can tell it only while they all stand.</summary>
public sealed class ReverseFlowAlarm : AlarmCondition
{
    // The reading must pass both, so that it is well clear of the error of its zero.
    private const double PartOfNominalFlow = 0.03;
    private const double TimesTheError = 2;

    // As a part of the limit.
    private const double Deadband = 0.25;

    // Metres. A lift of less than this may be an error of the levels.
    private const double MinLift = 0.5;

    private readonly string pumpNames;
    private readonly Signal[] running;
    private readonly Sensor sensor;
    private readonly double limit;
    private readonly UphillWitness? uphill;

    /// <param name="sensor">It reads a flow, or a meter's differential.</param>
    /// <param name="limit">How far backwards the sensor must read.</param>
    private ReverseFlowAlarm(PumpModel[] pumps, Sensor sensor, double limit, UphillWitness? uphill)
    {
        this.sensor = sensor;
        this.limit = limit;
        this.uphill = uphill;
        pumpNames = Words.List(pumps.Select(pump => pump.Name));
        running = [.. pumps.Select(pump => pump.State.Running)];
    }

    public static BuiltInAlarm Definition { get; } = new("reverse_flow")
    {
        // The delay outlasts a run-down, and a riser that drains.
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = new("has flow running back through it", "have flow running back through them", "Flow running back"),
        When = "It is stopped, and its meter reads backwards by over twice its error and over 3 % of the usual flow. "
            + "A Venturi reads forwards either way, so it needs a power sensor that agrees that the pump stands. "
            + "With no meter: its well rises faster after it stops than the inflow explains",
        Precedence = 10,
        Explains = () =>
        [
            new(InstrumentAlarms.MeterFault, RunningMismatchAlarm.Definition, ShortCyclingAlarm.Definition, FlowMismatchAlarm.Definition),
            new(WellAlarms.HighInflow),
        ],
        CreateCondition = context => Create(context) ?? (AlarmCondition?)WellPumpConditions.ReverseFlow(context),
    };

    public override IEnumerable<Signal> Inputs => new[] { Signal.Of(sensor), uphill?.Lift, uphill?.Power }.OfType<Signal>().Concat(running);

    // A start says nothing of the check valve, so the alarm outlasts it.
    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        foreach (Signal state in running)
        {
            if (!signals[state].IsOff)
            {
                return ConditionState.Unknown;
            }
        }

        double reading = signals[Signal.Of(sensor)].Value;
        double backwards = uphill is not null && uphill.ShowsFlowIsBackwards(signals) ? Math.Abs(reading) : -reading;
        return Threshold.Above(backwards, limit, Deadband * limit);
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units)
    {
        string reading = units.Format(signals[Signal.Of(sensor)].Value, MeasuredValues.Of(sensor.Measurand).ValueUnit);
        return new AlarmMessage(
            $"Flow runs back through {pumpNames} while it is stopped: '{sensor.Name}' reads {reading}.",
            $"Check its check valve, and do not start a pump that spins backwards. If the line is surely still, zero '{sensor.Name}'.");
    }

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => $"No flow runs back through {pumpNames}.";

    public override IEnumerable<AlarmValue> Values(SignalValues signals, bool isPresent) =>
        [new(MeasuredValues.Of(sensor.Measurand), signals[Signal.Of(sensor)].Value)];

    // The first of the pumps on a meter has the alarm for them all.
    private static ReverseFlowAlarm? Create(AlarmContext context)
    {
        Station station = context.Station;
        PumpModel pump = context.Pump;
        IReadOnlyList<StationPump> sharing = station.SharingFlowWith(pump.Settings);
        PumpModel[] pumpsOnMeter = [.. station.Pumps.Where(other => sharing.Contains(station.LeadOf(other))).Select(other => context.Model.Pumps[other.Name])];
        bool areAllKnownToStop = pumpsOnMeter.All(each => RunningRule.Of(station, each.Settings).Evidence.Name is not null);
        StationMeter? meter = station.Meters.FirstOrDefault(each => each.Name == pump.Settings.Flow?.Name);
        if (sharing[0] != pump.Settings || !areAllKnownToStop || station.SensorOf(meter?.Differential ?? pump.Settings.Flow) is not { } sensor)
        {
            return null;
        }

        double errorOfZero = Math.Max(meter?.Cutoff ?? 0, sensor.Accuracy?.Fixed ?? 0);
        double limit = Math.Max(ReadingAtSmallFlow(station, pump, meter), TimesTheError * errorOfZero);
        bool readsForwardsEitherWay = meter?.Throat is VenturiTube or CalibratedMeter;
        UphillWitness? uphill = readsForwardsEitherWay && pumpsOnMeter.Length == 1 ? FindUphillWitness(station, pump) : null;
        return limit == 0 ? null : new ReverseFlowAlarm(pumpsOnMeter, sensor, limit, uphill);
    }

    /// <returns>Zero when nothing tells how large the pump's flow is.</returns>
    private static double ReadingAtSmallFlow(Station station, PumpModel pump, StationMeter? meter)
    {
        double? nominalFlow = pump.Curve?.NominalFlow ?? (2 * pump.Settings.MinimumFlow) ?? station.SensorOf(pump.Settings.Flow)?.Range?.Max;
        if (nominalFlow is null)
        {
            return 0;
        }

        double smallFlow = PartOfNominalFlow * nominalFlow.Value;
        if (meter is null)
        {
            return smallFlow;
        }

        GasLine? gas = station.Fluid.IsGas ? new GasLine(Atmosphere.Standard) : null;
        Result<double> differential = meter.DifferentialAt(smallFlow, station.Fluid.Ordinary, gas);
        return differential.HasValue ? differential.Value : 0;
    }

    private static UphillWitness? FindUphillWitness(Station station, PumpModel pump) =>
        pump.State.OwnPowerSensor is { } power && (pump.State.StaticHead ?? pump.State.GaugeHead) is { } lift
            ? new UphillWitness(lift, power, RunningRule.ByPower(station, pump.Settings)!)
            : null;

    /// <summary>
    /// For a Venturi, which reads forwards whichever way it flows. Only a running pump sends flow uphill.
    /// The power must agree that the pump stands, since a stuck speed signal would look the same.
    /// </summary>
    private sealed record UphillWitness(Signal Lift, Signal Power, RunningRule RunsByPower)
    {
        public bool ShowsFlowIsBackwards(SignalValues signals) =>
            signals[Lift].Value > MinLift && signals[Power].IsUsable && !RunsByPower.Holds(signals[Power].Value);
    }
}
