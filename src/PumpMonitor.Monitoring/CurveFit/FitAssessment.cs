using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>Says how good fitted factors are, and gives them to the pumps that have the same curve and no fit of their own.</summary>
/// <param name="before">With the station file as it is.</param>
/// <param name="fitted">With the factors.</param>
internal sealed class FitAssessment(
    Station station, ComparableRows rows, IReadOnlyDictionary<string, double> factors, TrialFrames before, TrialFrames fitted, FitTolerance tolerance)
{
    // A new pump may beat its curve by about this much, and a sound one fall short of it by this much.
    private const double HighFactor = 1.1;
    private const double LowFactor = 0.9;

    private const int FactorDecimals = 3;

    /// <param name="whyNoRows">Says why a pump has no comparable rows.</param>
    public StationFit Of(HeldOutRow[] heldOutRows, Func<StationPump, string> whyNoRows)
    {
        Dictionary<string, HeldOutRow[]> heldOut =
            rows.Pumps.ToDictionary(pump => pump, pump => heldOutRows.Where(row => row.Row.Running.Contains(pump)).ToArray());
        string[] sound = [.. rows.Pumps.Where(pump => WhyUnusable(pump, heldOut[pump]) is null)];
        List<PumpFit> results = [];
        List<UnfittedPump> unfitted = [];
        foreach (StationPump pump in station.Pumps)
        {
            string[] alike = [.. sound.Where(other => HaveSameCurve(station.PumpNamed(other), pump))];
            if (sound.Contains(pump.Name))
            {
                results.Add(OwnFit(pump.Name, heldOut[pump.Name], NeededOnMeterOf(pump, heldOut)));
            }
            else if (heldOut.TryGetValue(pump.Name, out HeldOutRow[]? own))
            {
                unfitted.Add(new UnfittedPump(pump.Name, WhyUnusable(pump.Name, own)!));
            }
            else if (alike.Length > 0)
            {
                results.Add(TakenFit(pump.Name, alike, heldOut));
            }
            else
            {
                unfitted.Add(new UnfittedPump(pump.Name, whyNoRows(pump)));
            }
        }

        return new StationFit(results, unfitted);
    }

    private static bool HaveSameCurve(StationPump one, StationPump other) =>
        one.StatedCurve is { } first && other.StatedCurve is { } second && first.Head.Points.SequenceEqual(second.Head.Points);

    private string? WhyUnusable(string pump, HeldOutRow[] heldOut)
    {
        if (factors[pump] is <= FlowScaling.MinFactor or >= FlowScaling.MaxFactor)
        {
            return $"no factor from {FlowScaling.MinFactor} to {FlowScaling.MaxFactor} makes its curve meet the meter. "
                + "Check the units of the meter and the curve, the levels, and that no other pump feeds the meter";
        }

        return heldOut.Count(row => !row.IsOutlier) < ComparableRows.MinRows ? "its steady rows disagree with each other. Fit a longer log" : null;
    }

    // What is wrong with one pump's factor on a common meter is made up for by the others', so they all get the widest tolerance.
    private double NeededOnMeterOf(StationPump pump, Dictionary<string, HeldOutRow[]> heldOut) =>
        station.SharingFlowWith(pump).Where(other => heldOut.ContainsKey(other.Name)).Max(other => tolerance.Needed(other.Name, heldOut[other.Name]));

    private PumpFit OwnFit(string pump, HeldOutRow[] heldOut, double needed)
    {
        if (!rows.IsSeparable(pump))
        {
            needed = Math.Max(needed, StationPump.DefaultCurveTolerance);
        }

        double[] errors = [.. heldOut.Select(row => Math.Abs(row.Error))];
        return new PumpFit(pump, Math.Round(factors[pump], FactorDecimals), FitTolerance.Rounded(needed))
        {
            Source = EstimateValues.Methods.First(method => method.Value == rows.EstimateOf(pump)).Source,
            Rows = heldOut.Count(row => !row.IsOutlier),
            Outliers = heldOut.Count(row => row.IsOutlier),
            ErrorBefore = Percentile.Median(rows.Of(pump).Select(row => Math.Abs((rows.FlowOf(row, before) / row.Flow) - 1)).Where(double.IsFinite)),
            Error = Percentile.Median(errors),
            Error95 = Percentile.Of(errors, FitTolerance.Coverage),
            Notes = [.. NotesOn(pump, heldOut, needed)],
        };
    }

    // Nothing is known of this pump itself, so its tolerance holds each of the others, and is no less than that of a maker's curve.
    private PumpFit TakenFit(string pump, string[] alike, Dictionary<string, HeldOutRow[]> heldOut)
    {
        double factor = alike.Average(other => factors[other]);
        double needed = alike.Max(other => Math.Max(
            NeededOnMeterOf(station.PumpNamed(other), heldOut), tolerance.Needed(other, heldOut[other], offset: factor / factors[other])));
        return new PumpFit(pump, Math.Round(factor, FactorDecimals), FitTolerance.Rounded(Math.Max(needed, StationPump.DefaultCurveTolerance)))
        {
            TakenFrom = alike,
            Notes = [$"It has no steady rows to compare with a meter, so it takes the fit of {Words.List(alike, "and")}, with the same curve."],
        };
    }

    private IEnumerable<string> NotesOn(string pump, HeldOutRow[] heldOut, double neededTolerance)
    {
        if (!rows.IsSeparable(pump))
        {
            yield return "It always ran beside other pumps, so the meter tells only their sum. Let each run alone for a while, and fit again.";
        }

        if (heldOut.Count(row => row.IsOutlier) > (1 - FitTolerance.Coverage) * heldOut.Length)
        {
            yield return "Its outliers widen its tolerance. If they come from a fault of the pump or the meter, leave them out with --from and --to.";
        }

        if (neededTolerance > FitTolerance.Max)
        {
            yield return "No tolerance holds 95 % of its rows, so do not rely on its estimated flow. Check the curve, the gauges and the levels.";
        }

        if (factors[pump] > HighFactor)
        {
            yield return "A pump seldom beats its curve by this much. Check the meter, the levels, and the curve's speed and impeller.";
        }
        else if (factors[pump] < LowFactor)
        {
            yield return rows.EstimateOf(pump) == PredictedDutyValues.Flow
                ? "It delivers clearly less than predicted. That is wear, or pipe loss that the file does not list. With the factor, this counts as sound."
                : "It lies clearly under its curve, and may be worn. With the factor, this counts as sound.";
        }

        if (IsNearBestFlow(pump, before) && !IsNearBestFlow(pump, fitted))
        {
            yield return "The factor moves its best flow so far that this running would raise 'off_bep'. Check the pipes and levels before you use it.";
        }
    }

    private bool IsNearBestFlow(string pump, TrialFrames trial)
    {
        double percent = Percentile.Median(rows.Of(pump).Select(row => trial.ValueOf(row, pump, DutyValues.BepFlow)).Where(double.IsFinite));
        return percent / 100 is >= PreferredRange.Min and <= PreferredRange.Max;
    }
}
