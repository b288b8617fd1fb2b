namespace PumpMonitor.Engine.Frames;

/// <summary>The name of a value in a frame. Its unit is part of the name, and never changes.</summary>
/// <param name="PerSi">The published number for one SI unit.</param>
public sealed record ValueDefinition(string Key, string Unit, double PerSi = 1)
{
    public bool IsFlag { get; init; }

    public bool IsTotal { get; init; }
}

/// <summary>Every key of a frame. Dashboards depend on these names.</summary>
public static class Keys
{
    public static readonly ValueDefinition GaugePressure = new("pressure_gauge_kpa", "kPag", 1e-3);
    public static readonly ValueDefinition AbsolutePressure = new("pressure_absolute_kpa", "kPaa", 1e-3);
    public static readonly ValueDefinition Differential = new("differential_kpa", "kPa", 1e-3);
    public static readonly ValueDefinition Temperature = new("temperature_c", "°C");
    public static readonly ValueDefinition Level = new("level_m", "m");
    public static readonly ValueDefinition Power = new("power_kw", "kW", 1e-3);
    public static readonly ValueDefinition Torque = new("torque_nm", "Nm");
    public static readonly ValueDefinition Speed = new("speed_rpm", "rpm", 60);
    public static readonly ValueDefinition Frequency = new("frequency_hz", "Hz");
    public static readonly ValueDefinition Percentage = new("value_pct", "%", 100);
    public static readonly ValueDefinition Current = new("current_a", "A");
    public static readonly ValueDefinition On = new("on", "") { IsFlag = true };

    public static readonly ValueDefinition Flow = new("flow_m3_h", "m³/h", 3600);
    public static readonly ValueDefinition Velocity = new("velocity_m_s", "m/s");
    public static readonly ValueDefinition Reynolds = new("reynolds", "");
    public static readonly ValueDefinition DischargeCoefficient = new("discharge_coefficient", "");
    public static readonly ValueDefinition PointVelocity = new("point_velocity_m_s", "m/s");
    public static readonly ValueDefinition FrictionFactor = new("friction_factor", "");
    public static readonly ValueDefinition HeadLoss = new("head_loss_m", "m");
    public static readonly ValueDefinition MeasuredHeadLoss = new("measured_head_loss_m", "m");

    public static readonly ValueDefinition Running = new("running", "") { IsFlag = true };
    public static readonly ValueDefinition RelativeSpeed = new("speed_pct", "%", 100);
    public static readonly ValueDefinition Head = new("head_m", "m");
    public static readonly ValueDefinition CurveHead = new("curve_head_m", "m");
    public static readonly ValueDefinition BepFlow = new("bep_flow_pct", "%", 100);
    public static readonly ValueDefinition PredictedFlow = new("predicted_flow_m3_h", "m³/h", 3600);
    public static readonly ValueDefinition PredictedHead = new("predicted_head_m", "m");
    public static readonly ValueDefinition NpshAvailable = new("npsh_available_m", "m");
    public static readonly ValueDefinition NpshRequired = new("npsh_required_m", "m");
    public static readonly ValueDefinition NpshMargin = new("npsh_margin_m", "m");
    public static readonly ValueDefinition NpshRatio = new("npsh_ratio", "");
    public static readonly ValueDefinition HydraulicPower = new("hydraulic_power_kw", "kW", 1e-3);
    public static readonly ValueDefinition Efficiency = new("efficiency_pct", "%", 100);
    public static readonly ValueDefinition WireToWater = new("wire_to_water_pct", "%", 100);

    public static readonly ValueDefinition EstimatedFlow = Flow with { Key = "estimated_flow_m3_h" };
    public static readonly ValueDefinition FlowFromHead = Flow with { Key = "flow_from_head_m3_h" };
    public static readonly ValueDefinition FlowFromPower = Flow with { Key = "flow_from_power_m3_h" };
    public static readonly ValueDefinition FlowFromDrawdown = Flow with { Key = "flow_from_drawdown_m3_h" };

    public static readonly ValueDefinition LostToLevel = new("npsh_lost_to_level_m", "m");
    public static readonly ValueDefinition LostToSuction = new("npsh_lost_to_suction_m", "m");
    public static readonly ValueDefinition LostToTemperature = new("npsh_lost_to_temperature_m", "m");
    public static readonly ValueDefinition LostToFlow = new("npsh_lost_to_flow_m", "m");
    public static readonly ValueDefinition LowestSafeLevel = new("lowest_safe_level_m", "m");
    public static readonly ValueDefinition HighestSafeFlow = Flow with { Key = "highest_safe_flow_m3_h" };
    public static readonly ValueDefinition HighestSafeSpeed = new("highest_safe_speed_pct", "%", 100);

    public static readonly ValueDefinition HeadDeficit = new("head_deficit_pct", "%", 100);
    public static readonly ValueDefinition EfficiencyDeficit = new("efficiency_deficit_pct", "%", 100);
    public static readonly ValueDefinition ExtraSuctionLoss = new("extra_suction_loss_m", "m");
    public static readonly ValueDefinition ExtraDischargeLoss = new("extra_discharge_loss_m", "m");
    public static readonly ValueDefinition UnexplainedLoss = new("unexplained_loss_m", "m");
    public static readonly ValueDefinition ExtraLoss = new("extra_loss_pct", "%", 100);

    public static readonly ValueDefinition SpecificEnergy = new("specific_energy_kwh_m3", "kWh/m³", 1 / 3.6e6);
    public static readonly ValueDefinition StartsLastHour = new("starts_last_hour", "");

    public static readonly ValueDefinition Volume = new("volume_m3", "m³") { IsTotal = true };
    public static readonly ValueDefinition Energy = new("energy_kwh", "kWh", 1 / 3.6e6) { IsTotal = true };
    public static readonly ValueDefinition RunHours = new("run_hours", "h", 1 / 3600.0) { IsTotal = true };
    public static readonly ValueDefinition Starts = new("starts", "") { IsTotal = true };
    public static readonly ValueDefinition BelowPreferredHours = RunHours with { Key = "below_preferred_hours" };
    public static readonly ValueDefinition PreferredHours = RunHours with { Key = "preferred_hours" };
    public static readonly ValueDefinition AbovePreferredHours = RunHours with { Key = "above_preferred_hours" };
    public static readonly ValueDefinition OffBepEnergy = Energy with { Key = "off_bep_energy_kwh" };

    public static IReadOnlyList<ValueDefinition> All { get; } =
    [
        GaugePressure, AbsolutePressure, Differential, Temperature, Level, Power, Torque, Speed, Frequency, Percentage, Current, On, Flow, Velocity,
        Reynolds, DischargeCoefficient, PointVelocity, FrictionFactor, HeadLoss, MeasuredHeadLoss, Running, RelativeSpeed, Head, CurveHead, BepFlow,
        PredictedFlow, PredictedHead, NpshAvailable, NpshRequired, NpshMargin, NpshRatio, HydraulicPower, Efficiency, WireToWater, EstimatedFlow,
        FlowFromHead, FlowFromPower, FlowFromDrawdown, LostToLevel, LostToSuction, LostToTemperature, LostToFlow, LowestSafeLevel, HighestSafeFlow,
        HighestSafeSpeed, HeadDeficit, EfficiencyDeficit, ExtraSuctionLoss, ExtraDischargeLoss, UnexplainedLoss, ExtraLoss, SpecificEnergy, StartsLastHour,
        Volume, Energy, RunHours, Starts, BelowPreferredHours, PreferredHours, AbovePreferredHours, OffBepEnergy,
    ];

    /// <summary>Each way of estimating a flow. That one of them has no value is no fault of the station or its data.</summary>
    public static IReadOnlyList<ValueDefinition> Methods { get; } = [FlowFromHead, FlowFromPower, FlowFromDrawdown];

    /// <summary>What a baseline is needed for.</summary>
    public static IReadOnlyList<ValueDefinition> Changes { get; } = [HeadDeficit, EfficiencyDeficit, ExtraSuctionLoss, ExtraDischargeLoss, UnexplainedLoss, ExtraLoss];

    /// <summary>A name that is not known, as from a later release, gives a key with no unit.</summary>
    public static ValueDefinition Named(string name) => All.FirstOrDefault(key => key.Key == name) ?? new ValueDefinition(name, "");

    public static ValueDefinition Of(Measurand measurand) => measurand switch
    {
        Measurand.GaugePressure => GaugePressure,
        Measurand.AbsolutePressure => AbsolutePressure,
        Measurand.Differential => Differential,
        Measurand.Temperature => Temperature,
        Measurand.Flow => Flow,
        Measurand.Level => Level,
        Measurand.Power => Power,
        Measurand.Torque => Torque,
        Measurand.Speed => Speed,
        Measurand.Frequency => Frequency,
        Measurand.Percentage => Percentage,
        Measurand.Current => Current,
        _ => On,
    };
}
