namespace PumpMonitor.Engine.Baselines;

/// <summary>
/// Carries a baseline's value to today's duty. The farther that is, the less the baseline says, so each half-width has an allowance
/// that grows with the distance. The allowances are engineering judgement.
/// </summary>
internal static class Carry
{
    private const double HeadRepeats = 0.01, EfficiencyRepeats = 0.015, LossRepeats = 0.03, MinMetres = 0.1;

    // For each unit of relative speed. A motor and its drive lose efficiency as they slow.
    private const double HeadAffinity = 0.05, ShaftAffinity = 0.1, WireAffinity = 0.25;

    // Of the change in a modelled loss.
    private const double PipeModel = 0.1;

    /// <summary>The value is the measured head over the curve's, and the change is the part of it that is lost.</summary>
    /// <param name="swing">Metres of a level that is taken as constant.</param>
    public static Compare Head(double nominalFlow, double tolerance, double swing) => (then, now) => (
        1 - (now.Value / then.Value),
        Sum(then.HalfWidth / then.Value, HeadRepeats, OnCurve(then, now, nominalFlow, tolerance, HeadAffinity), swing / now.Modelled));

    /// <summary>The value is an efficiency, and the modelled one is the curve's as a part of its best.</summary>
    /// <param name="swing">As a part of the head.</param>
    public static Compare Efficiency(double nominalFlow, double tolerance, bool isElectrical, double swing) => (then, now) => (
        1 - (now.Value / now.Modelled / (then.Value / then.Modelled)),
        Sum(then.HalfWidth / then.Value, EfficiencyRepeats, OnCurve(then, now, nominalFlow, tolerance, isElectrical ? WireAffinity : ShaftAffinity), swing));

    /// <summary>The value is a loss beyond the listed pipes', in metres. It is taken to go with flow², but may be an error of a height.</summary>
    public static Compare Loss(double swing) => (then, now) =>
    {
        double own = Math.Pow(now.Flow / then.Flow, 2), listed = then.Modelled > 0 ? now.Modelled / then.Modelled : own;
        double shape = 1.25 * then.Value * Math.Max(Math.Abs(own - 1), Math.Abs(listed - own));
        return (now.Value - (own * then.Value), Sum(
            then.HalfWidth * Math.Max(1, own), MinMetres, LossRepeats * (now.Modelled + Math.Abs(then.Value)), shape,
            PipeModel * (now.Modelled - then.Modelled), swing));
    };

    /// <summary>The value is the curve's head less what levels and listed pipes ask; the modelled one is the curve's head.</summary>
    public static Compare Shortfall(double nominalFlow, double tolerance, double swing) => (then, now) =>
    {
        double scale = now.Modelled / then.Modelled, own = Math.Pow(now.Flow / then.Flow, 2);

        // A pump above its curve and a pipe worse than listed may cancel at one duty and not at another.
        double shape = (Math.Abs(then.Value) + (tolerance * then.Modelled)) * Math.Abs(own - scale);
        return (now.Value - (scale * then.Value), Sum(
            then.HalfWidth, MinMetres, HeadRepeats * now.Modelled, OnCurve(then, now, nominalFlow, tolerance, HeadAffinity) * now.Modelled, shape, swing));
    };

    /// <summary>The value is a pipe's measured loss, and the change is the part by which it has grown.</summary>
    public static (double Change, double HalfWidth) PipeLoss(Observation then, Observation now) => (
        (now.Value / now.Modelled / (then.Value / then.Modelled)) - 1,
        then.Value > 0 ? Sum(then.HalfWidth / then.Value, LossRepeats, PipeModel * Math.Log(now.Flow / then.Flow)) : double.NaN);

    // Half the usual flow away, the curve's shape may be off by its whole tolerance.
    private static double OnCurve(Observation then, Observation now, double nominalFlow, double tolerance, double affinity) =>
        Sum(tolerance * ((now.Flow / now.Speed) - (then.Flow / then.Speed)) / (nominalFlow / 2), affinity * (now.Speed - then.Speed));

    private static double Sum(params ReadOnlySpan<double> halfWidths)
    {
        double squares = 0;
        foreach (double halfWidth in halfWidths)
        {
            squares += halfWidth * halfWidth;
        }

        return Math.Sqrt(squares);
    }
}
