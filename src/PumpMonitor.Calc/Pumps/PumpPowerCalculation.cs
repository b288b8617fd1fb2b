using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Pipes;
using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Pumps;

internal static class PumpPowerCalculation
{
    private static readonly Flag PumpHead = Flag.Amount(
        "--head", "Head", Measure.Length, "30m", ("0.001 mm", "1000 km"), "The pump's total head, or the rise in pressure that it stands for.");

    private static readonly Flag Efficiency = Flag.Amount(
        "--efficiency", "Pump efficiency", Measure.Percentage, "72%", ("1 %", "100 %"), "The pump's, to find its shaft power.");

    private static readonly Flag ShaftPower = Flag.Amount(
        "--shaft-power", "Shaft power", Measure.Power, "5.5kW", ("1 mW", "2000 MW"), "In place of --efficiency, to find it.");

    private static readonly Flag MotorEfficiency = Efficiency with
    {
        Name = "--motor-efficiency",
        Label = "Motor efficiency",
        Example = "90%",
        Help = "Of the motor and its drive, to find the electrical power.",
        OnlyFor = "a pump with --efficiency or --shaft-power",
    };

    public static Calculation Definition { get; } = new(
        "pump-power",
        "A pump's hydraulic, shaft and electrical power.",
        "--flow 50m3/h --head 30m --efficiency 72% --motor-efficiency 90%",
        [PipeFlags.Flow, PumpHead, Efficiency, ShaftPower, MotorEfficiency, .. Medium.Flags, Site.GravityFlag],
        Solve);

    private static void Solve(CalculationResult result)
    {
        CalculationInputs inputs = result.Inputs;
        Medium medium = Medium.Read(result, Viscosity.Unused);
        double flow = medium.ReadFlow(result, PipeFlags.Flow);
        double head = medium.ReadHead(result, PumpHead);
        double gravity = Site.Gravity(result);
        double rise = result.AddStep("pressure_rise", "Pressure rise", Measure.Differential, Head.ToPressure(head, medium.Density, gravity), "ρgH");
        Plausibility.CheckPressureChange(result, medium, rise);
        double hydraulic = Power.Hydraulic(flow, head, medium.Density, gravity);
        result.AddAnswer("hydraulic_power", "Hydraulic power", Measure.Power, hydraulic, "P = ρgQH");
        result.AddAssumption("The head is the total one: lift, pressure, velocity head and losses.");
        if (inputs.AtMostOne(Efficiency, ShaftPower) is not { } known)
        {
            return;
        }

        double shaft = known == Efficiency
            ? result.AddAnswer("shaft_power", "Shaft power", Measure.Power, Power.Input(hydraulic, inputs.Amount(Efficiency)), "P/pump efficiency")
            : ReadShaftPower(result, hydraulic);
        if (inputs.Has(MotorEfficiency))
        {
            double electrical = Power.Input(shaft, inputs.Amount(MotorEfficiency));
            result.AddAnswer("electrical_power", "Electrical power", Measure.Power, electrical, "shaft power/motor efficiency");
            result.AddStep("wire_to_water", "Wire to water", Measure.Percentage, Power.Efficiency(hydraulic, electrical).Value, "P/electrical power");
        }
    }

    private static double ReadShaftPower(CalculationResult result, double hydraulic)
    {
        double shaft = result.Inputs.Amount(ShaftPower);
        if (shaft < hydraulic)
        {
            string kilowatts = SignificantDigits.Format(hydraulic / 1000, 4);
            throw ShaftPower.Refusal($"it is less than the {kilowatts} kW that the fluid gains. Check it, the flow and the head.");
        }

        result.AddAnswer("efficiency", "Pump efficiency", Measure.Percentage, Power.Efficiency(hydraulic, shaft).Value, "P/shaft power");
        return shaft;
    }
}
