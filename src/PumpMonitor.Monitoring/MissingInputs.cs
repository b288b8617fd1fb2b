using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Coverage;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring;

/// <summary>Says what a pump's entry in the station file would need for each value that it lacks.</summary>
internal sealed class MissingInputs(StationModelBuilder model, PumpModel pump)
{
    private readonly StationPump settings = pump.Settings;

    private string? Meter => Lacks(MeasuredValues.Flow) ? "a 'flow'" : null;

    private string? AnyFlow => Lacks(EstimateValues.EstimatedFlow) ? Meter : null;

    private string? SuctionSide => settings is { Suction: null, Source: null } ? "a 'suction' or 'source'" : null;

    private string? InletOfHead => settings.Differential is null ? SuctionSide : null;

    private string? OutletOfHead => settings switch
    {
        { IsHeadMeasured: true } or { Destination: not null } => null,
        { FeedsNetwork: true } => "a 'discharge' gauge",
        _ => "a 'discharge' or 'destination'",
    };

    // Such a pump is judged by its well or tank. Nobody would fit it with what its head, efficiency and NPSH need.
    private bool IsPlainWellPump => settings.IsInWell() && settings is { IsHeadMeasured: false, Suction: null } && !HasMakersCurve(settings);

    public static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        MissingInputs missing = new(model, pump);
        if (!missing.IsPlainWellPump)
        {
            missing.CheckHeadAndEfficiency();
            missing.CheckNpsh();
            missing.CheckFlowFromPower();
            missing.CheckWear();
        }

        missing.CheckSharedMeters();
    }

    /// <summary>Whether to say what a predicted duty point needs. A pump that follows a demand has none, and a nameplate gives too rough a one.</summary>
    public static bool IsWorthPredicting(Station station, StationPump pump) =>
        !pump.FeedsNetwork && station.SetOf(pump)?.Holds is null && (HasMakersCurve(pump) || !(pump.IsCurveFromNameplate || pump.IsInWell()));

    private static bool HasMakersCurve(StationPump pump) => pump is { Curve: not null, IsCurveFromNameplate: false };

    private void CheckHeadAndEfficiency()
    {
        if (Lacks(DutyValues.Head))
        {
            Omit("head and efficiency", AnyFlow, InletOfHead, OutletOfHead);
        }
        else if (Lacks(EfficiencyValues.Efficiency) && Lacks(EfficiencyValues.WireToWater))
        {
            string power = settings.Torque is null ? "a 'shaft_power', 'torque' or 'electrical_power'" : "a speed in rpm for its 'torque'";
            Omit("efficiency", Meter ?? power);
        }
    }

    private void CheckNpsh()
    {
        if (Lacks(NpshValues.Margin) && !model.Station.Fluid.IsGas)
        {
            string? curve = settings.Curve?.NpshRequired is null ? "a 'curve' with npsh_required" : null;
            bool hasVapourPressure = model.Station.Fluid.HasVapourPressure || settings.Source is { IsSaturated: true };
            string? vapourPressure = hasVapourPressure ? null : "the fluid's 'vapour_pressure'";
            Omit("NPSH margin and cavitation alarms", AnyFlow, SuctionSide, curve, vapourPressure);
        }
    }

    private void CheckFlowFromPower()
    {
        if (settings is { Flow: null, ElectricalPower.Name: not null } && pump.Curve?.Power is not null && Lacks(EstimateValues.FlowFromPower))
        {
            Omit("flow from its power", "a 'motor_efficiency'");
        }
    }

    private void CheckWear()
    {
        // A drive with gauges and a power tells its wear by its load.
        if (settings.Curve is not null && Lacks(BaselineValues.HeadDeficit) && !pump.Usual.Sources.MapsLoadByHead)
        {
            string? gauge = settings.IsHeadMeasured ? null : "a 'discharge' gauge";
            string? measuredFlow = settings.Flow is { Name: null } ? "a measured 'flow'" : null;
            Omit("wear", Meter, gauge, InletOfHead, measuredFlow);
        }
    }

    private void CheckSharedMeters()
    {
        if (model.Station.SharingPowerWith(settings).Count > 1)
        {
            Omit($"energy and efficiency while another pump on '{settings.ElectricalPower!.Name}' runs too", "a power meter of its own");
        }

        if (model.Station.SharingFlowWith(settings).Count > 1 && Lacks(EstimateValues.EstimatedFlow))
        {
            Omit($"flow and cavitation alarms while another pump on '{settings.Flow!.Name}' runs too", "a meter of its own, or a 'curve' for each of them");
        }
    }

    private bool Lacks(ValueDefinition value) => model.Find(pump.Name, value) is null;

    /// <param name="needs">Null for each thing that the pump has. If it has them all, what is missing is the flow in one of its pipes.</param>
    private void Omit(string what, params string?[] needs)
    {
        string[] missing = [.. needs.OfType<string>()];
        model.Add(new Omission(pump.Name, what, missing.Length > 0 ? Words.List(missing, "and") : "a flow for each of its pipes"));
    }
}
