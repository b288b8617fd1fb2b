using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Fluids;
using PumpMonitor.Calc.Pipes;
using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Meters;

internal static class PitotCalculation
{
    private static readonly Flag Coefficient = Flag.Amount(
        "--coefficient", "Probe coefficient", Measure.Number, "0.84", ("0.1", "2"), "The probe's C. Default 1, for a Pitot-static tube.");

    private static readonly Flag ProfileFactor = Flag.Amount(
        "--profile-factor",
        "Profile factor",
        Measure.Number,
        "centreline",
        ("0.1", "2"),
        "For the flow in a pipe: the mean velocity over that at the tip, or 'centreline' for a tube on the axis.");

    public static Calculation Definition { get; } = new(
        "pitot",
        "Velocity, and a pipe's flow, from a Pitot tube.",
        "--differential 2kPa --pipe-diameter 100mm --profile-factor centreline",
        [MeterFlags.Differential, Coefficient, MeterFlags.PipeDiameter, ProfileFactor, .. Medium.Flags, Medium.ViscosityFlag],
        Solve);

    private static void Solve(CalculationResult result)
    {
        CalculationInputs inputs = result.Inputs;
        bool isInPipe = inputs.Has(MeterFlags.PipeDiameter) || inputs.Has(ProfileFactor);
        bool onCentreline = isInPipe && IsOnCentreline(inputs);
        Viscosity viscosity = (isInPipe, onCentreline) switch
        {
            (true, true) => Viscosity.Needed,
            (true, false) => Viscosity.Optional,
            _ => Viscosity.Unused,
        };
        Medium medium = Medium.Read(result, viscosity);
        double differential = inputs.Amount(MeterFlags.Differential);
        double coefficient = inputs.Amount(Coefficient, "1");
        double point = MeterFlags.Differential.Require(Pitot.Velocity(differential, medium.Density, coefficient, medium.Gas), "Check it and --pressure.");
        result.AddAnswer("point_velocity", "Point velocity", Measure.Velocity, point, medium.Gas is null ? "u = C √(2Δp/ρ)" : "u = C ε √(2Δp/ρ)");
        result.AddAssumption("The tube points straight into the flow.");
        if (medium.Gas is not null)
        {
            result.AddAssumption("The air is compressed at the tip without loss; ε allows for that.");
        }

        if (!isInPipe)
        {
            result.AddAssumption("This is the velocity at the tip, not a pipe's mean velocity.");
            return;
        }

        double diameter = inputs.Amount(MeterFlags.PipeDiameter);
        PitotMeter meter = onCentreline ? PitotMeter.OnCentreline(diameter, coefficient) : new(diameter, inputs.Amount(ProfileFactor), coefficient);
        PitotFlow at = meter.AtDifferential(differential, medium.Fluid, medium.Gas).Value;
        result.AddStep("profile_factor", "Profile factor", Measure.Number, at.ProfileFactor, onCentreline ? "k, on the axis at this Re" : "k, as given");
        result.AddStep("velocity", "Mean velocity", Measure.Velocity, at.Velocity, "v = k u");
        PipeSteps.Reynolds(result, medium, at.Velocity, diameter);
        result.AddAnswer("flow", "Flow", medium.FlowMeasure, at.Flow, "Q = v πD²/4");
        result.AddStep("mass_flow", "Mass flow", Measure.MassFlow, Continuity.MassFlow(at.Flow, medium.Density), "ρQ");
        if (medium.Gas is null)
        {
            Plausibility.CheckVelocity(result, medium, at.Velocity);
        }

        if (onCentreline)
        {
            result.AddAssumption("The pipe is smooth and its flow fully developed, far from bends and valves.");
        }

        if (onCentreline && (at.IsAmbiguous || at.Regime == FlowRegime.Transitional))
        {
            result.AddWarning("transitional", "the flow may be transitional, so the profile factor is an estimate and the flow may be a third too low.");
        }
    }

    private static bool IsOnCentreline(CalculationInputs inputs)
    {
        string text = inputs.Text(ProfileFactor);
        if (!char.IsLetter(text[0]))
        {
            return false;
        }

        ProfileFactor.Choose(text, ["centreline", "centerline"], word => word);

        // A key of its own, so that profile_factor is always a number.
        inputs.RecordWord(ProfileFactor, "centreline", key: "position");
        return true;
    }
}
