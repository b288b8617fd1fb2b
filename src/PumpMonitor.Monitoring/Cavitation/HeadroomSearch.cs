using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.FlowEstimation;

namespace PumpMonitor.Monitoring.Cavitation;

internal enum HeadroomVariable
{
    Flow,
    Speed,

    /// <summary>As the metres by which it falls.</summary>
    Level,
}

/// <summary>Finds the highest flow, speed or fall of the level at which a pump still has the NPSH that its limit asks.</summary>
internal sealed class HeadroomSearch
{
    private const int ScanSteps = 12;

    // The search goes no further than this rise of the level, in metres.
    private const double MaxRise = 24;

    // A loss at less than this part of the nominal flow is too small to scale up.
    private const double MinTellingFlow = 0.25;

    // Of the curve's head. Outside these the curve does not describe the pump.
    private const double MinPartOfCurve = 0.5;
    private const double MaxPartOfCurve = 1.5;

    private readonly OperatingPoint point;
    private readonly HeadroomVariable variable;
    private readonly double nominalFlow;
    private readonly double minimumFlow;
    private readonly double curveEnd;
    private readonly Func<double, double> spareNpsh;
    private readonly Reading tooLittleFlow;
    private readonly Reading offCurve;
    private readonly Reading noneIsSafe;

    private HeadroomSearch(PumpModel pump, OperatingPoint point, HeadroomVariable variable)
    {
        this.point = point;
        this.variable = variable;
        nominalFlow = pump.Curve!.NominalFlow;
        minimumFlow = pump.Settings.MinimumFlow ?? 0;
        curveEnd = pump.Settings.Curve!.Head.LastX;
        spareNpsh = SpareNpshAt;
        tooLittleFlow = Reading.Idle($"{pump.Name} delivers too little to tell its losses");
        offCurve = Reading.Idle($"{pump.Name} is too far off its curve to tell what a change would do");
        noneIsSafe = Reading.Idle($"no usable {variable.ToString().ToLowerInvariant()} gives {pump.Name} its NPSH margin now");
    }

    public static Signal AddTo(StationModelBuilder model, PumpModel pump, Signal flow, NpshLimit limit, HeadroomVariable variable)
    {
        // A change of speed or level moves the flow along the system's curve. A change of flow needs only the suction side.
        OperatingPoint point = new(model, pump, flow, limit, includesSystem: variable != HeadroomVariable.Flow);
        HeadroomSearch search = new(pump, point, variable);

        // The search runs once. The sensors' errors then move its answer by one Newton step, which is exact to first order.
        Signal[] answerAndSlope = [.. model.Graph.Derive([.. point.Inputs], outputCount: 2, search.Search).Select(model.Graph.Discrete)];
        return model.Graph.Derive([.. point.Inputs, .. answerAndSlope], outputCount: 1, search.Refine)[0];
    }

    /// <summary>Gives the highest safe value, and how far that moves for a metre more of spare NPSH.</summary>
    private void Search(ReadOnlySpan<Reading> inputs, Span<Reading> answerAndSlope)
    {
        InputReader input = new(inputs);
        point.Load(ref input);
        if (point.Flow < MinTellingFlow * nominalFlow * point.Speed)
        {
            answerAndSlope.Fill(tooLittleFlow);
            return;
        }

        if (variable != HeadroomVariable.Flow && point.PartOfCurveHead is not (>= MinPartOfCurve and <= MaxPartOfCurve))
        {
            answerAndSlope.Fill(offCurve);
            return;
        }

        var (min, max) = SearchRange();
        double step = (max - min) / ScanSteps;
        int stepsDown = StepsDownToSafety(max, step);
        if (stepsDown == 0)
        {
            // The whole range is safe, so its end is the answer whatever the sensors' errors are.
            answerAndSlope[0] = max;
            answerAndSlope[1] = 0;
            return;
        }

        Result<double> root = Roots.Find(spareNpsh, max - (stepsDown * step), max - ((stepsDown - 1) * step));
        if (!root.HasValue || StarvesPump(root.Value))
        {
            answerAndSlope.Fill(noneIsSafe);
            return;
        }

        double nudge = 1e-4 * step;
        double drop = SpareNpshAt(root.Value - nudge) - SpareNpshAt(root.Value + nudge);
        answerAndSlope[0] = root.Value;
        answerAndSlope[1] = drop > 0 ? 2 * nudge / drop : 0;
    }

    private void Refine(ReadOnlySpan<Reading> inputs, Span<Reading> outputs)
    {
        InputReader input = new(inputs);
        point.Load(ref input);
        double answer = input.NextValue();
        double slope = input.NextValue();
        outputs[0] = slope == 0 ? answer : answer + (slope * SpareNpshAt(answer));
    }

    private (double Min, double Max) SearchRange() => variable switch
    {
        HeadroomVariable.Flow => (0, Math.Max(point.Flow, point.Speed * curveEnd)),
        HeadroomVariable.Speed => (CurveEstimate.MinSpeed, Math.Max(1, point.Speed)),
        _ => (-MaxRise, 0),
    };

    // NPSH required may rise towards low flow too, so the scan comes from above.
    private int StepsDownToSafety(double max, double step)
    {
        for (int steps = 0; steps < ScanSteps; steps++)
        {
            if (SpareNpshAt(max - (steps * step)) >= 0)
            {
                return steps;
            }
        }

        return ScanSteps;
    }

    private double SpareNpshAt(double trial) => variable switch
    {
        HeadroomVariable.Flow => point.SpareNpsh(trial, point.Speed),
        HeadroomVariable.Speed => point.SpareNpsh(point.FlowAt(trial, fall: 0), trial),
        _ => point.SpareNpsh(point.FlowAt(point.Speed, fall: trial), point.Speed) - trial,
    };

    // To starve a pump of flow is no cure for cavitation.
    private bool StarvesPump(double answer) => variable switch
    {
        HeadroomVariable.Flow => answer < minimumFlow,
        HeadroomVariable.Speed => point.FlowAt(answer, fall: 0) < Math.Max(minimumFlow, MinTellingFlow * nominalFlow * answer),
        _ => false,
    };
}
