using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>
/// Corrects a baseline's value to today's duty. The farther that is, the less the baseline says, so each half-width has an allowance
/// that grows with the distance. The allowances are engineering judgement.
/// </summary>
/// <param name="curveTolerance">How far the pump may lie from its curve, as a fraction.</param>
internal sealed class BaselineCorrection(CurveFacts curve, double curveTolerance)
{
    // How well a sound installation repeats, as parts of the value.
    private const double HeadRepeatability = 0.01;
    private const double EfficiencyRepeatability = 0.015;
    private const double LossRepeatability = 0.03;
    private const double MinMetres = 0.1;

    // The error of the affinity laws for each unit of relative speed.
    private const double HeadAffinityError = 0.05;
    private const double EfficiencyAffinityError = 0.1;

    // As a part of the change in a modelled loss.
    private const double PipeModelError = 0.1;

    // An unlisted loss is taken to go with flow². It may instead be the error of a height, or go as the listed pipes do, and this covers either.
    private const double LossShapeAllowance = 1.25;

    /// <summary>The value is a loss beyond the listed pipes', in metres.</summary>
    /// <param name="swing">Metres by which a level that is taken as constant really moves.</param>
    public static Compare Loss(double swing) => (then, now) =>
    {
        double squareLaw = Math.Pow(now.Flow / then.Flow, 2);
        double asListed = then.Modelled > 0 ? now.Modelled / then.Modelled : squareLaw;
        double shapeError = LossShapeAllowance * then.Value * Math.Max(Math.Abs(squareLaw - 1), Math.Abs(asListed - squareLaw));
        double halfWidth = RootSumSquare(
            then.HalfWidth * Math.Max(1, squareLaw),
            MinMetres,
            LossRepeatability * (now.Modelled + Math.Abs(then.Value)),
            shapeError,
            PipeModelError * (now.Modelled - then.Modelled),
            swing);
        return new Change(now.Value - (squareLaw * then.Value), halfWidth);
    };

    /// <summary>The value is a pipe's measured loss, and the change is the part by which it has grown.</summary>
    public static Change PipeLoss(Observation then, Observation now)
    {
        double growth = (now.Value / now.Modelled / (then.Value / then.Modelled)) - 1;
        double halfWidth = RootSumSquare(then.HalfWidth / then.Value, LossRepeatability, PipeModelError * Math.Log(now.Flow / then.Flow));
        return new Change(growth, then.Value > 0 ? halfWidth : double.NaN);
    }

    /// <summary>The value is the measured head over the curve's, and the change is the part of it that is lost.</summary>
    /// <inheritdoc cref="Loss"/>
    public Compare Head(double swing) => (then, now) =>
    {
        double halfWidth = RootSumSquare(then.HalfWidth / then.Value, HeadRepeatability, CurveError(then, now, HeadAffinityError), swing / now.Modelled);
        return new Change(1 - (now.Value / then.Value), halfWidth);
    };

    /// <summary>The value is an efficiency, and the modelled one is the curve's as a part of its best.</summary>
    public Compare Efficiency(bool isElectrical, double swingOverHead) => (then, now) =>
    {
        double curveError = CurveError(then, now, EfficiencyAffinityError);
        double motorError = isElectrical ? MotorLoss.ExtraPartAt(LoadAt(now)) - MotorLoss.ExtraPartAt(LoadAt(then)) : 0;
        double halfWidth = RootSumSquare(then.HalfWidth / then.Value, EfficiencyRepeatability, curveError, motorError, swingOverHead);
        return new Change(1 - (now.Value / now.Modelled / (then.Value / then.Modelled)), halfWidth);
    };

    /// <summary>The value is the curve's head less what levels and listed pipes ask. The modelled one is the curve's head.</summary>
    /// <inheritdoc cref="Loss"/>
    public Compare Shortfall(double swing) => (then, now) =>
    {
        double headRatio = now.Modelled / then.Modelled;
        double squareLaw = Math.Pow(now.Flow / then.Flow, 2);

        // A pump above its curve and a pipe worse than listed may cancel at one duty and not at another.
        double shapeError = (Math.Abs(then.Value) + (curveTolerance * then.Modelled)) * Math.Abs(squareLaw - headRatio);
        double curveError = CurveError(then, now, HeadAffinityError) * now.Modelled;
        double halfWidth = RootSumSquare(then.HalfWidth, MinMetres, HeadRepeatability * now.Modelled, curveError, shapeError, swing);
        return new Change(now.Value - (headRatio * then.Value), halfWidth);
    };

    private static double RootSumSquare(params ReadOnlySpan<double> halfWidths)
    {
        double squares = 0;
        foreach (double halfWidth in halfWidths)
        {
            squares += halfWidth * halfWidth;
        }

        return Math.Sqrt(squares);
    }

    // The load is read off the curve, since the measured power holds the very fault that is looked for.
    private double LoadAt(Observation duty)
    {
        double atRatedSpeed = curve.Power is { } power ? power.HeldAt(duty.Flow / duty.Speed) / power.HeldAt(curve.NominalFlow) : 1;
        return Math.Pow(duty.Speed, 3) * atRatedSpeed;
    }

    // Half the nominal flow away, the curve's shape may be off by its whole tolerance.
    private double CurveError(Observation then, Observation now, double affinityError)
    {
        double flowChange = (now.Flow / now.Speed) - (then.Flow / then.Speed);
        return RootSumSquare(curveTolerance * flowChange / (curve.NominalFlow / 2), affinityError * (now.Speed - then.Speed));
    }
}
