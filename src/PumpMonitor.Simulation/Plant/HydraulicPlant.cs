using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Plant;

/// <summary>
/// The steady flows and heads of any station. It balances one pump at a time against the others' flows, which is not how the
/// monitor predicts a duty point, so each checks the other.
/// </summary>
public sealed class HydraulicPlant
{
    private const int MaxSweeps = 300;
    private const double MinSpeed = 0.01;

    // What seals and bearings take of the power of a pump that holds no liquid.
    private const double PowerWhenDry = 0.2;

    private readonly Station station;
    private readonly bool losesHeadInCavitation;
    private readonly Nominal nominal;
    private readonly PlantPump[] pumps;
    private readonly SensorTruth truth;
    private readonly int[][] series;
    private readonly double[] flows;
    private readonly double benchFlow;
    private readonly PumpConditions[] normalConditions;
    private PumpConditions[] conditions;
    private Controls controls;
    private Fluid fluid;

    /// <param name="losesHeadInCavitation">False for a design calculation, in which pumps stay on their curves.</param>
    public HydraulicPlant(Station station, bool losesHeadInCavitation = true)
    {
        this.station = station;
        this.losesHeadInCavitation = losesHeadInCavitation;
        nominal = new Nominal(station);
        pumps = [.. station.Pumps.Select((pump, index) => new PlantPump(station, pump, index, nominal))];
        truth = new SensorTruth(station, nominal, pumps);
        series =
        [
            .. Enumerable.Range(0, pumps.Length)
                .GroupBy(i => station.LeadOf(pumps[i].Pump))
                .Select(group => group.OrderBy(i => pumps[i].Pump != group.Key).ToArray()),
        ];
        flows = new double[series.Length];
        benchFlow = nominal.BenchFlow();
        controls = Normal();
        normalConditions = NormalConditions();
        conditions = normalConditions;
    }

    /// <summary>The level of the first pump's source when no scenario moves it.</summary>
    public double NormalLevel => pumps.FirstOrDefault()?.SourceLevel ?? 0;

    internal Nominal Nominal => nominal;

    /// <summary>Valves open, strainers clean, every pump at its usual speed.</summary>
    public Controls Normal()
    {
        Controls normal = new(pumps.Length)
        {
            [Control.Temperature] = nominal.Temperature,
            [Control.Noise] = 1,
            [Control.SourcePressure] = 1,
            [Control.Inflow] = 1,
            [Control.Demand] = 1,
        };
        for (int i = 0; i < normal.Count; i++)
        {
            normal[Control.Valve, i] = 1;
            normal[Control.Speed, i] = pumps.ElementAtOrDefault(i)?.NormalSpeed ?? 1;
        }

        return normal;
    }

    /// <summary>With every pump switched on, and every well and tank half way through its band.</summary>
    public PlantState Settle(Controls settings) => Describe(Balance(settings, normalConditions));

    internal PumpConditions[] NormalConditions() => [.. pumps.Select(pump => new PumpConditions(pump))];

    /// <summary>What a pump does while all are stopped that are not in series with it.</summary>
    internal PumpState Alone(int pump)
    {
        Controls alone = Normal();
        foreach (int other in series.Where(line => !line.Contains(pump)).SelectMany(line => line))
        {
            alone[Control.Speed, other] = 0;
        }

        return Balance(alone, normalConditions)[pump];
    }

    internal PumpState[] Balance(Controls settings, PumpConditions[] present)
    {
        controls = settings;
        conditions = present;
        fluid = nominal.FluidAt(settings[Control.Temperature], nominal.Atmosphere);
        for (int sweep = 0; sweep < MaxSweeps && Sweep() > 1e-9;)
        {
            sweep++;
        }

        PumpState[] states = new PumpState[pumps.Length];
        for (int line = 0; line < series.Length; line++)
        {
            // A stopped pump that leaks has the main's pressure across it.
            double shortfall = -Surplus(line, flows[line], states);
            int last = series[line][^1];
            states[last] = flows[line] < 0 ? states[last] with { Head = Math.Max(0, shortfall) } : states[last];
        }

        return states;
    }

    /// <summary>Adds what the sensors would read to the result of the last balance.</summary>
    internal PlantState Describe(PumpState[] states)
    {
        double flow = pumps.Length > 0 ? flows.Sum() : benchFlow * controls[Control.Valve] * controls[Control.Speed];
        return new PlantState(states, flow, truth.Of(states, flow, controls, conditions, fluid));
    }

    /// <summary>The change of level at which the running pump with the least NPSH margin has this one; none when no pump runs.</summary>
    public double LevelChangeFor(double npshMargin, Controls settings)
    {
        Controls trial = settings.Copy();
        Result<double> change = Roots.Find(
            metres =>
            {
                trial[Control.LevelChange] = metres;
                return Settle(trial).Pumps.Select(pump => pump.NpshAvailable - pump.NpshRequired).Aggregate(double.NaN, double.MinNumber) - npshMargin;
            },
            -1000,
            200);
        return change.HasValue ? change.Value : 0;
    }

    /// <summary>Balances each line once, and gives the largest relative change of a flow.</summary>
    private double Sweep()
    {
        double change = 0;
        for (int line = 0; line < series.Length; line++)
        {
            double before = flows[line];
            double design = pumps[series[line][0]].DesignFlow;
            flows[line] = BalancedFlow(line, maxFlow: 10 * design);
            change = Math.Max(change, Math.Abs(flows[line] - before) / design);
        }

        return change;
    }

    /// <summary>The flow at which a line's pumps make just the head that its system asks for.</summary>
    private double BalancedFlow(int line, double maxFlow)
    {
        if (!series[line].All(i => controls[Control.Valve, i] > 0))
        {
            return 0;
        }

        if (!series[line].Any(i => SpeedOf(i, line) >= MinSpeed))
        {
            return Backflow(line);
        }

        if (Surplus(line, 0) <= 0)
        {
            return 0;
        }

        Result<double> root = Roots.Find(flow => Surplus(line, flow), 0, maxFlow);
        return root.HasValue ? root.Value : maxFlow;
    }

    /// <summary>What leaks back through a line of stopped pumps whose valves are open. It is negative.</summary>
    private double Backflow(int line)
    {
        double leak = series[line].Max(i => controls[Control.Backflow, i]);
        return leak > 0 && Surplus(line, 0) < 0 ? -leak * pumps[series[line][0]].DesignFlow : 0;
    }

    /// <summary>Follows the total head from the source through a line's pumps, and gives what is left at the destination.</summary>
    private double Surplus(int line, double flow, PumpState[]? states = null)
    {
        PlantPump first = pumps[series[line][0]];
        PumpConditions atSource = conditions[first.Index];
        double sourcePressure = first.SourcePressure * controls[Control.SourcePressure];
        Fluid liquid = first.Pump.Source is { IsSaturated: true } ? PlantNpsh.BoilingAt(atSource.VapourPressure ?? sourcePressure, fluid) : fluid;
        double total = HeadOf(sourcePressure) + atSource.SourceLevel + controls[Control.LevelChange] - Loss(first.Pump.Source, line, flow);
        foreach (int i in series[line])
        {
            PlantPump pump = pumps[i];
            double speed = SpeedOf(i, line);
            double air = Math.Max(controls[Control.Air, i], conditions[i].Air);

            // An impeller with narrowed passages works as a clean one would at a greater flow.
            double inImpeller = flow / (1 - controls[Control.Rags, i]);
            bool turns = speed >= MinSpeed;
            total -= pump.StrainerLoss(flow, controls[Control.Strainer, i]);
            double npsh = PlantNpsh.AtTotalHead(total - pump.Pump.Elevation, liquid, station.Site.Gravity);
            double npshForHead = losesHeadInCavitation ? npsh : double.PositiveInfinity;
            double head = turns ? pump.HeadAt(inImpeller, speed, npshForHead) : 0;
            if (head > 0)
            {
                head *= (1 - controls[Control.Wear, i]) * (1 - air);
            }

            if (states is not null)
            {
                double load = (1 + controls[Control.Drag, i]) * double.Lerp(1, PowerWhenDry, air);
                double npshRequired = turns ? pump.NpshRequired(flow, speed) : double.NaN;
                double shaftPower = turns ? load * pump.ShaftPower(inImpeller, speed, fluid.Density) : 0;
                states[i] = new PumpState(flow, speed, head, total, npsh, npshRequired, shaftPower);
            }

            total += head - pump.DischargeLoss(flow, controls[Control.Valve, i]);
        }

        // A pump in series that has no destination of its own lifts by its made-up one, on top of those before it.
        int stated = Array.FindLastIndex(series[line], i => pumps[i].Pump.Destination is not null || pumps[i].FillsVessel);
        PlantPump last = pumps[series[line][Math.Max(0, stated)]];
        double lift = stated >= 0 ? 0 : series[line].Skip(1).Sum(i => pumps[i].DestinationLevel - pumps[i].SourceLevel);
        double asked = Loss(last.Destination, line, flow) + HeadOf(conditions[last.Index].DestinationPressure) + last.DestinationLevel + lift;
        if (last.FillsVessel)
        {
            // A burst is then beyond the vessel, and shows in its pressure.
            return total - asked;
        }

        double atOpenEnd = HeadOf(nominal.Atmosphere) + Math.Max(first.SourceLevel, last.Pump.Elevation);
        return total - asked + (controls[Control.Burst, series[line][^1]] * Math.Max(0, asked - atOpenEnd));
    }

    // Pumps in series are switched together.
    private double SpeedOf(int pump, int line)
    {
        double call = 1;
        foreach (int i in series[line])
        {
            call = Math.Min(call, conditions[i].Call);
        }

        return call * controls[Control.Speed, pump];
    }

    private double Loss(Surface? surface, int line, double flow)
    {
        double loss = 0;
        foreach (StationPipe pipe in surface?.Pipes ?? [])
        {
            double carried = flow;
            for (int other = 0; other < series.Length; other++)
            {
                carried += other != line && series[other].Any(i => pumps[i].Pump.Pipes.Contains(pipe)) ? flows[other] : 0;
            }

            loss += pipe.Pipe.AtFlow(carried, fluid, station.Site.Gravity).HeadLoss;
        }

        return loss;
    }

    private double HeadOf(double pascals) => Head.OfPressure(pascals, fluid.Density, station.Site.Gravity);
}
