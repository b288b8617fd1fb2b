using PumpMonitor.Engine.Frames;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Reports.Charts;

/// <summary>How a key is shown to people: its name, and the straight line from its own unit to a US one.</summary>
public sealed record ValueDisplay(string Label, string UsUnit, double UsScale, double UsOffset)
{
    // Electrical power is in kW everywhere, so only a pump's output becomes horsepower.
    private static readonly Dictionary<ValueDefinition, (string Label, string? Liquid, string? Gas)> Looks = new()
    {
        [Keys.GaugePressure] = ("Pressure", "psig", null),
        [Keys.AbsolutePressure] = ("Pressure", "psia", null),
        [Keys.Differential] = ("Differential", "psi", "inH2O"),
        [Keys.Temperature] = ("Temperature", "°F", null),
        [Keys.Level] = ("Level", "ft", null),
        [Keys.Power] = ("Power", null, null),
        [Keys.Torque] = ("Torque", "lbf·ft", null),
        [Keys.Speed] = ("Speed", null, null),
        [Keys.Frequency] = ("Frequency", null, null),
        [Keys.Percentage] = ("Value", null, null),
        [Keys.Current] = ("Current", null, null),
        [Keys.On] = ("On", null, null),
        [Keys.Flow] = ("Flow", "gpm", "cfm"),
        [Keys.Velocity] = ("Velocity", "ft/s", null),
        [Keys.Reynolds] = ("Reynolds number", null, null),
        [Keys.DischargeCoefficient] = ("Discharge coefficient", null, null),
        [Keys.PointVelocity] = ("Point velocity", "ft/s", null),
        [Keys.FrictionFactor] = ("Friction factor", null, null),
        [Keys.HeadLoss] = ("Modelled loss", "ft", null),
        [Keys.MeasuredHeadLoss] = ("Measured loss", "ft", null),
        [Keys.Running] = ("Running", null, null),
        [Keys.RelativeSpeed] = ("Speed", null, null),
        [Keys.Head] = ("Head", "ft", null),
        [Keys.CurveHead] = ("Head on its curve", "ft", null),
        [Keys.BepFlow] = ("Of best flow", null, null),
        [Keys.PredictedFlow] = ("Predicted flow", "gpm", "cfm"),
        [Keys.PredictedHead] = ("Predicted head", "ft", null),
        [Keys.NpshAvailable] = ("NPSH available", "ft", null),
        [Keys.NpshRequired] = ("NPSH required", "ft", null),
        [Keys.NpshMargin] = ("NPSH margin", "ft", null),
        [Keys.NpshRatio] = ("NPSH ratio", null, null),
        [Keys.HydraulicPower] = ("Hydraulic power", "hp", null),
        [Keys.Efficiency] = ("Pump efficiency", null, null),
        [Keys.WireToWater] = ("Wire to water", null, null),
        [Keys.EstimatedFlow] = ("Estimated flow", "gpm", "cfm"),
        [Keys.FlowFromHead] = ("Flow estimated from head", "gpm", "cfm"),
        [Keys.FlowFromPower] = ("Flow estimated from power", "gpm", "cfm"),
        [Keys.FlowFromDrawdown] = ("Flow estimated from drawdown", "gpm", "cfm"),
        [Keys.LostToLevel] = ("Margin lost to level", "ft", null),
        [Keys.LostToSuction] = ("Margin lost to suction", "ft", null),
        [Keys.LostToTemperature] = ("Margin lost to temperature", "ft", null),
        [Keys.LostToFlow] = ("Margin lost to flow", "ft", null),
        [Keys.LowestSafeLevel] = ("Lowest safe level", "ft", null),
        [Keys.HighestSafeFlow] = ("Highest safe flow", "gpm", null),
        [Keys.HighestSafeSpeed] = ("Highest safe speed", null, null),
        [Keys.HeadDeficit] = ("Head deficit", null, null),
        [Keys.EfficiencyDeficit] = ("Efficiency deficit", null, null),
        [Keys.ExtraSuctionLoss] = ("Extra suction loss", "ft", null),
        [Keys.ExtraDischargeLoss] = ("Extra discharge loss", "ft", null),
        [Keys.UnexplainedLoss] = ("Unexplained loss", "ft", null),
        [Keys.ExtraLoss] = ("Extra loss", null, null),
        [Keys.SpecificEnergy] = ("Specific energy", "kWh/kgal", null),
        [Keys.StartsLastHour] = ("Starts in the last hour", null, null),
        [Keys.Volume] = ("Volume", "gal", "ft³"),
        [Keys.Energy] = ("Energy", null, null),
        [Keys.RunHours] = ("Run time", null, null),
        [Keys.Starts] = ("Starts", null, null),
        [Keys.BelowPreferredHours] = ("Time below preferred flow", null, null),
        [Keys.PreferredHours] = ("Time at preferred flow", null, null),
        [Keys.AbovePreferredHours] = ("Time above preferred flow", null, null),
        [Keys.OffBepEnergy] = ("Energy lost off best efficiency", null, null),
    };

    /// <summary>A key that is not listed keeps its own name and unit.</summary>
    public static ValueDisplay Of(ValueDefinition key, bool isGas)
    {
        var (label, liquid, gas) = Looks.GetValueOrDefault(key, (key.Key, null, null));
        if (((isGas ? gas : null) ?? liquid) is not { } symbol)
        {
            return new ValueDisplay(label, key.Unit, 1, 0);
        }

        Unit unit = UnitTable.Get(symbol);
        return new ValueDisplay(label, symbol, 1 / unit.DifferenceToSi(key.PerSi), unit.FromSi(0));
    }
}
