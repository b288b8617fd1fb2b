using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>The signals from which a pump's duty is read for learning. Only what is truly measured counts: no estimate and no stand-in.</summary>
internal sealed class DutySignals
{
    private readonly Signal[] neighbours;

    public DutySignals(StationModelBuilder model, PumpModel pump)
    {
        Station station = model.Station;
        StationPump settings = pump.Settings;
        if (RunningRule.FullSpeedOf(station, settings) is { } full)
        {
            Speed = model.Graph.Derive(model.SignalOf(settings.Speed!), measured => Math.Abs(measured) / full);
        }

        Load = LoadSensor.Of(model, pump);
        Head = pump.State.GaugeHead;
        Flow = settings.Flow?.Name is null ? null : pump.State.MeasuredFlow;
        Suction = AddSuction(model, settings);
        neighbours = [.. model.Pumps.Where(other => ShareMain(station, settings, other.Settings)).Select(other => other.State.Running)];

        // Behind a check valve, a gauge on a common main or a tank shows a pressure that the pump need not be making.
        bool isGaugeShared = station.Pumps.Count(other => other.Discharge?.Pressure == settings.Discharge?.Pressure) > 1;
        bool feedsVessel = settings.Destination?.Tank is not null || station.SetOf(settings)?.Holds is not null;
        HasOneDuty = !IsDrive && (settings.Destination?.Tank is not null || settings.Source?.Well is not null);
        IsRunningToldByLoad = RunningRule.Of(station, settings).Evidence.Measurand is Measurand.Power or Measurand.Current;
        MayHaveUnseenDrive = Head is not null && isGaugeShared && !IsDrive && !HasOneDuty;
        bool looksLikeBooster = IsDrive && Head is not null && isGaugeShared && settings is { Flow: null, Destination: null } && station.SetOf(settings) is null;
        MayIdle = looksLikeBooster || station.SetOf(settings)?.Holds is not null;
        HasOwnHead = settings.Differential is not null || (Head is not null && !isGaugeShared && !feedsVessel);
    }

    /// <summary>Relative to full speed, or to a guess at that. Null without a speed sensor.</summary>
    public Signal? Speed { get; }

    public LoadSensor? Load { get; }

    public Signal? Head { get; }

    public Signal? Flow { get; }

    public Signal? Suction { get; }

    public bool IsDrive => Speed is not null;

    public bool HasOwnHead { get; }

    /// <summary>Whether little or no flow is normal for a while: it holds a pressure, or is one of several drives on common gauges with no destination.</summary>
    public bool MayIdle { get; }

    /// <summary>Whether it is one of several on common gauges, as in a booster set, and has no speed signal.</summary>
    public bool MayHaveUnseenDrive { get; }

    public bool HasOneDuty { get; }

    public bool IsRunningToldByLoad { get; }

    public bool MapsLoadByHead => IsDrive && Head is not null && Load is { IsCurrent: false };

    public IEnumerable<Signal> All => new[] { Speed, Load?.Signal, Head, Flow, Suction }.OfType<Signal>().Concat(neighbours);

    public static Measured?[] SensorsOf(StationPump pump) =>
    [
        pump.Speed, pump.ElectricalPower, pump.ShaftPower, pump.Torque, pump.Current, pump.Flow, pump.Differential,
        pump.Suction?.Pressure, pump.Discharge?.Pressure,
    ];

    /// <summary>The load and the speed: what a verdict on the load rests on.</summary>
    public Signal[] OfLoad() => [.. new[] { Load?.Signal, Speed }.OfType<Signal>()];

    public DutySample Read(SignalValues signals)
    {
        double n = IsDrive ? Measurement(signals, Speed) : 1;
        return new DutySample(
            n,
            Measurement(signals, Load?.Signal) / Load?.FactorAt(n) ?? double.NaN,
            Measurement(signals, Head) / (n * n),
            Measurement(signals, Flow) / n,
            Measurement(signals, Suction));
    }

    public bool IsAlone(SignalValues signals)
    {
        foreach (Signal neighbour in neighbours)
        {
            if (!signals[neighbour].IsOff)
            {
                return false;
            }
        }

        return true;
    }

    private static double Measurement(SignalValues signals, Signal? signal) =>
        signal is { } known && !signals[known].Has(QualityReasons.StandIn | QualityReasons.Fallback) ? signals[known].Value : double.NaN;

    private static Signal? AddSuction(StationModelBuilder model, StationPump pump)
    {
        if (pump.Suction is not { Pressure.Name: not null } gauge)
        {
            return null;
        }

        Measured surface = pump.Source?.Pressure ?? Measured.Fixed(Measurand.GaugePressure, 0);
        Signal head = model.PressureHead(gauge.Pressure, surface);
        return pump.Source?.Level.Name is null ? head : model.Graph.Derive(head, model.SignalOf(pump.Source.Level), (metres, level) => metres - level);
    }

    private static bool ShareMain(Station station, StationPump pump, StationPump other)
    {
        if (station.LeadOf(pump) == station.LeadOf(other))
        {
            return false;
        }

        return pump.Pipes.Intersect(other.Pipes).Any()
            || station.SharingFlowWith(pump).Contains(other)
            || AreSame(pump.Source?.Level.Name, other.Source?.Level.Name)
            || AreSame(pump.Destination?.Tank?.Name, other.Destination?.Tank?.Name)
            || AreSame(pump.Discharge?.Pressure.Name, other.Discharge?.Pressure.Name)
            || AreSame(station.SetOf(pump)?.Name, station.SetOf(other)?.Name);

        static bool AreSame(string? name, string? otherName) => name is not null && name == otherName;
    }
}
