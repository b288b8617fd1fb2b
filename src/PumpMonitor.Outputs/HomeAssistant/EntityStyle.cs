using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.HomeAssistant;

internal enum Prominence
{
    Shown,
    Diagnostic,

    /// <summary>Diagnostic, and off until the user enables it.</summary>
    Disabled,
}

/// <summary>How Home Assistant shows one key. It drops an entity whose unit does not fit its device class.</summary>
internal sealed record EntityStyle(string Label, string? DeviceClass, string Unit, int Decimals, Prominence Prominence = Prominence.Shown)
{
    private static readonly Dictionary<ValueDefinition, EntityStyle> ByKey = new()
    {
        [Keys.GaugePressure] = new("gauge pressure", "pressure", "kPa", 1),
        [Keys.AbsolutePressure] = new("absolute pressure", "pressure", "kPa", 1),
        [Keys.Differential] = new("differential", "pressure", "kPa", 3),
        [Keys.Temperature] = new("temperature", "temperature", "°C", 1),
        [Keys.Level] = new("level", "distance", "m", 2),
        [Keys.Power] = new("power", "power", "kW", 2),
        [Keys.Torque] = new("torque", null, "Nm", 1),
        [Keys.Speed] = new("speed", null, "rpm", 0),
        [Keys.Frequency] = new("frequency", "frequency", "Hz", 1),
        [Keys.Percentage] = new("value", null, "%", 1),
        [Keys.Current] = new("current", "current", "A", 2),
        [Keys.On] = new("contact", null, "", 0),
        [Keys.Flow] = new("flow", "volume_flow_rate", "m³/h", 2),
        [Keys.Velocity] = new("velocity", "speed", "m/s", 2, Prominence.Disabled),
        [Keys.Reynolds] = new("Reynolds number", null, "", 0, Prominence.Disabled),
        [Keys.DischargeCoefficient] = new("discharge coefficient", null, "", 4, Prominence.Disabled),
        [Keys.PointVelocity] = new("point velocity", "speed", "m/s", 2, Prominence.Disabled),
        [Keys.FrictionFactor] = new("friction factor", null, "", 4, Prominence.Disabled),
        [Keys.HeadLoss] = new("modelled head loss", "distance", "m", 2, Prominence.Disabled),
        [Keys.MeasuredHeadLoss] = new("measured head loss", "distance", "m", 2),
        [Keys.Running] = new("running", "running", "", 0),
        [Keys.RelativeSpeed] = new("speed", null, "%", 0),
        [Keys.Head] = new("head", "distance", "m", 1),
        [Keys.CurveHead] = new("head on the curve", "distance", "m", 1, Prominence.Disabled),
        [Keys.BepFlow] = new("share of best-efficiency flow", null, "%", 0, Prominence.Diagnostic),
        [Keys.PredictedFlow] = new("predicted flow", "volume_flow_rate", "m³/h", 2, Prominence.Disabled),
        [Keys.PredictedHead] = new("predicted head", "distance", "m", 1, Prominence.Disabled),
        [Keys.NpshAvailable] = new("NPSH available", "distance", "m", 2, Prominence.Diagnostic),
        [Keys.NpshRequired] = new("NPSH required", "distance", "m", 2, Prominence.Diagnostic),
        [Keys.NpshMargin] = new("NPSH margin", "distance", "m", 2),
        [Keys.NpshRatio] = new("NPSH ratio", null, "", 2, Prominence.Disabled),

        // With no class, it cannot be picked for the energy dashboard in place of the electrical power.
        [Keys.HydraulicPower] = new("hydraulic power", null, "kW", 2, Prominence.Disabled),
        [Keys.Efficiency] = new("efficiency", null, "%", 0),
        [Keys.WireToWater] = new("wire-to-water efficiency", null, "%", 0),
        [Keys.EstimatedFlow] = new("estimated flow", "volume_flow_rate", "m³/h", 1),
        [Keys.FlowFromHead] = new("flow estimated from head", "volume_flow_rate", "m³/h", 1, Prominence.Disabled),
        [Keys.FlowFromPower] = new("flow estimated from power", "volume_flow_rate", "m³/h", 1, Prominence.Disabled),
        [Keys.FlowFromDrawdown] = new("flow estimated from drawdown", "volume_flow_rate", "m³/h", 1, Prominence.Disabled),
        [Keys.LostToLevel] = new("NPSH lost to level", "distance", "m", 2, Prominence.Disabled),
        [Keys.LostToSuction] = new("NPSH lost to suction losses", "distance", "m", 2, Prominence.Disabled),
        [Keys.LostToTemperature] = new("NPSH lost to temperature", "distance", "m", 2, Prominence.Disabled),
        [Keys.LostToFlow] = new("NPSH lost to flow", "distance", "m", 2, Prominence.Disabled),
        [Keys.LowestSafeLevel] = new("lowest safe level", "distance", "m", 2, Prominence.Diagnostic),
        [Keys.HighestSafeFlow] = new("highest safe flow", "volume_flow_rate", "m³/h", 1, Prominence.Disabled),
        [Keys.HighestSafeSpeed] = new("highest safe speed", null, "%", 0, Prominence.Disabled),
        [Keys.HeadDeficit] = new("head deficit", null, "%", 1, Prominence.Diagnostic),
        [Keys.EfficiencyDeficit] = new("efficiency deficit", null, "%", 1, Prominence.Diagnostic),
        [Keys.ExtraSuctionLoss] = new("extra suction loss", "distance", "m", 2, Prominence.Diagnostic),
        [Keys.ExtraDischargeLoss] = new("extra discharge loss", "distance", "m", 1, Prominence.Diagnostic),
        [Keys.UnexplainedLoss] = new("unexplained loss", "distance", "m", 1, Prominence.Diagnostic),
        [Keys.ExtraLoss] = new("extra loss", null, "%", 0, Prominence.Diagnostic),
        [Keys.SpecificEnergy] = new("specific energy", null, "kWh/m³", 3),
        [Keys.StartsLastHour] = new("starts in the last hour", null, "", 0, Prominence.Disabled),
        [Keys.Volume] = new("volume", "water", "m³", 2),
        [Keys.Energy] = new("energy", "energy", "kWh", 2),
        [Keys.RunHours] = new("run time", "duration", "h", 1, Prominence.Diagnostic),
        [Keys.Starts] = new("starts", null, "", 0, Prominence.Diagnostic),
        [Keys.BelowPreferredHours] = new("time below preferred flow", "duration", "h", 1, Prominence.Disabled),
        [Keys.PreferredHours] = new("time at preferred flow", "duration", "h", 1, Prominence.Disabled),
        [Keys.AbovePreferredHours] = new("time above preferred flow", "duration", "h", 1, Prominence.Disabled),

        // With no class, the energy dashboard cannot count it on top of the energy that it is a part of.
        [Keys.OffBepEnergy] = new("energy lost against best efficiency", null, "kWh", 1, Prominence.Disabled),
    };

    public static EntityStyle Of(ValueDefinition key, PartKind part, bool isWater)
    {
        EntityStyle style = ByKey.GetValueOrDefault(key) ?? new(key.Key, null, key.Unit, 2, Prominence.Disabled);
        return key == Keys.Volume && !isWater ? style with { DeviceClass = "volume" }
            : key == Keys.Flow && part == PartKind.Pipe ? style with { Prominence = Prominence.Disabled }
            : key == Keys.Differential ? style with { Prominence = Prominence.Diagnostic }
            : style;
    }
}
