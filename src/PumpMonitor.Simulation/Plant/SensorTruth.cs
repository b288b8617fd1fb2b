using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Meters;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Simulation.Plant;

/// <summary>What each sensor would read of the plant, by the use that the station file puts it to. Its first use counts.</summary>
internal sealed class SensorTruth(Station station, Nominal nominal, PlantPump[] pumps)
{
    private readonly Dictionary<string, double> known = [];

    public double[] Of(PumpState[] states, double wholeFlow, Controls controls, PumpConditions[] conditions, Fluid fluid)
    {
        known.Clear();
        Set(station.Site.Atmosphere, nominal.Atmosphere);
        Set(station.Fluid.Temperature, controls[Control.Temperature]);
        for (int i = 0; i < pumps.Length; i++)
        {
            known[pumps[i].Pump.Name] = states[i].Flow;
            Add(pumps[i].Pump.ElectricalPower, pumps[i].Motor.ElectricalPower(states[i]));
            Add(pumps[i].Pump.Current, pumps[i].Motor.Current(states[i]));
            SetPressure(pumps[i].VesselGauge, conditions[i].DestinationPressure);
        }

        // A gauge on a common main follows a pump that runs: a stopped one is behind its check valve.
        foreach (int i in Enumerable.Range(0, pumps.Length).OrderBy(i => states[i].Speed == 0))
        {
            SetGauge(pumps[i].Pump.Suction, states[i].SuctionHead, states[i].Flow, fluid);
            SetGauge(pumps[i].Pump.Discharge, states[i].SuctionHead + states[i].Head, states[i].Flow, fluid);
        }

        for (int i = 0; i < pumps.Length; i++)
        {
            SetPump(conditions[i], states[i], controls, fluid);
        }

        // A meter that no pump names is taken to stand on the common main.
        foreach (StationPipe pipe in station.Pipes)
        {
            StationPump[] feeding = [.. station.Pumps.Where(pump => pump.Pipes.Contains(pipe)).Select(station.LeadOf).Distinct()];
            Set(pipe.Flow, feeding.Length > 0 ? feeding.Sum(pump => known[pump.Name]) : wholeFlow);
            double flow = pipe.Flow switch
            {
                null => feeding.Sum(pump => known[pump.Name]),
                { Name: { } name } => known[name],
                _ => pipe.Flow.Constant,
            };
            Set(pipe.Differential, Pascals(pipe.Pipe.AtFlow(flow, fluid, station.Site.Gravity).HeadLoss, fluid));
        }

        foreach (StationMeter meter in station.Meters)
        {
            SetMeter(meter, known.GetValueOrDefault(meter.Name, wholeFlow), controls[Control.Temperature]);
        }

        return [.. station.Sensors.Select(sensor => known.GetValueOrDefault(sensor.Name, sensor.Measurand == Measurand.Flow ? wholeFlow : nominal.Of(sensor)))];
    }

    private void SetPump(PumpConditions conditions, PumpState state, Controls controls, Fluid fluid)
    {
        PlantPump plant = conditions.Pump;
        StationPump pump = plant.Pump;
        double fullSpeed = pump.RatedSpeed ?? 0.9 * station.SensorOf(pump.Speed)?.Range?.Max
            ?? (pump.Speed?.Measurand == Measurand.Frequency ? 50 : 2900 / 60.0);
        double revolutions = state.Speed * (pump.Speed?.Measurand == Measurand.Speed ? fullSpeed : pump.RatedRevolutions ?? 2900 / 60.0);
        Set(pump.Flow, station.SharingFlowWith(pump).Sum(sharing => known[sharing.Name]));
        Set(pump.Running, state.Speed > 0 ? 1 : 0);
        Set(pump.Speed, state.Speed * fullSpeed);
        Set(pump.ShaftPower, state.ShaftPower);
        Set(pump.Torque, revolutions > 0 ? state.ShaftPower / (Math.Tau * revolutions) : 0);
        Set(pump.Differential, Pascals(state.Head, fluid));
        Set(pump.Source?.Level, conditions.SourceLevel + controls[Control.LevelChange]);
        Set(pump.Destination?.Level, plant.DestinationLevel);
        SetPressure(pump.Source?.Pressure, plant.SourcePressure * controls[Control.SourcePressure]);
        SetPressure(pump.Destination?.Pressure, conditions.DestinationPressure);
    }

    // A liquid boils rather than go below its vapour pressure.
    private void SetGauge(Gauge? gauge, double totalHead, double flow, Fluid fluid)
    {
        if (gauge is not null)
        {
            double pressureHead = totalHead - gauge.Height - Head.OfVelocity(Bore.Velocity(flow, gauge.Diameter), station.Site.Gravity);
            SetPressure(gauge.Pressure, Math.Max(Pascals(pressureHead, fluid), fluid.VapourPressure?.Pascals ?? 0));
        }
    }

    private void SetMeter(StationMeter meter, double flow, double celsius)
    {
        SetPressure(meter.Pressure, nominal.AbsoluteOf(meter.Pressure));
        double line = Math.Max(1, meter.Pressure?.Name is { } name ? known[name] + GaugeZero(meter.Pressure) : nominal.AbsoluteOf(meter.Pressure));
        Result<double> differential =
            meter.DifferentialAt(Math.Abs(flow), nominal.FluidAt(celsius, line), station.Fluid.IsGas ? new GasLine(new AbsolutePressure(line)) : null);

        // A Venturi's throat has the lower pressure whichever way it flows.
        double sign = flow < 0 && meter.Throat is not (VenturiTube or CalibratedMeter) ? -1 : 1;
        Set(meter.Differential, sign * (differential.HasValue ? differential.Value : line));
    }

    private void SetPressure(Measured? pressure, double absolute) => Set(pressure, absolute - GaugeZero(pressure));

    private double GaugeZero(Measured? pressure) => pressure?.Measurand == Measurand.GaugePressure ? nominal.Atmosphere : 0;

    private double Pascals(double head, Fluid fluid) => Head.ToPressure(head, fluid.Density, station.Site.Gravity);

    // One sensor may carry several motors.
    private void Add(Measured? measured, double value)
    {
        if (measured?.Name is { } name)
        {
            known[name] = known.GetValueOrDefault(name) + value;
        }
    }

    private void Set(Measured? measured, double value)
    {
        if (measured?.Name is { } name)
        {
            known.TryAdd(name, value);
        }
    }
}
