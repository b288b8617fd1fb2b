using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;

namespace PumpMonitor.Monitoring.Coverage;

/// <summary>One thing that is learned unasked, for people to read.</summary>
/// <param name="Value">With its unit; null while it is still being learned.</param>
public sealed record UsualFigure(string Part, string Label, string? Value);

/// <summary>Lists what a monitor has learned as usual, and what it has yet to learn.</summary>
internal static class UsualFigures
{
    private static readonly DisplayUnits Units = DisplayUnits.Metric;

    /// <param name="last">The monitor's latest frame.</param>
    public static IEnumerable<UsualFigure> Of(MonitorPlan plan, Frame last) =>
    [
        .. plan.Model.Wells.Values.SelectMany(OfWell),
        .. plan.Model.Tanks.Values.SelectMany(tank => OfTank(tank.Balance)),
        .. plan.Model.Sets.Values.SelectMany(OfSet),
        .. plan.Model.Pumps.Values.SelectMany(pump => OfDuty(pump).Concat(OfRuns(pump, last))),
    ];

    private static IEnumerable<UsualFigure> OfWell(WellBalance well)
    {
        string name = well.Well.Name;
        yield return Figure(name, "start level", well.Usual.StartLevel, level => Units.Head(level, "F2"));
        yield return Figure(name, "stop level", well.Usual.StopLevel, level => Units.Head(level, "F2"));
        if (well.Well.Shape is not null)
        {
            yield return Figure(name, "peak inflow", well.Usual.HighestInflow, Units.Flow);
        }
    }

    private static IEnumerable<UsualFigure> OfTank(TankBalance tank)
    {
        if (tank is { CanTellPumping: true, Tank.CutIn: null })
        {
            yield return Figure(tank.Part, "cut-in", tank.CutIn, Units.Pressure);
        }

        if (tank is { CanTellPumping: true, Tank.CutOut: null })
        {
            yield return Figure(tank.Part, "cut-out", tank.CutOut, Units.Pressure);
        }

        if (tank is { CanTellPumping: true, Tank.Volume: not null })
        {
            yield return Figure(tank.Part, "flow of its pump", tank.PumpFlow, Units.Flow);
        }
    }

    private static IEnumerable<UsualFigure> OfSet(SetWatch set) =>
        set.Suction is null ? [] : [Figure(set.Part, "lowest supply pressure", set.LowSupply, Units.Pressure)];

    private static IEnumerable<UsualFigure> OfDuty(PumpModel pump)
    {
        UsualDuty usual = pump.Usual;
        string atFullSpeed = usual.Sources.IsDrive ? " at full speed" : "";
        if (usual.Sources.Load is { } sensor)
        {
            string label = sensor.IsCurrent ? "current" : $"power{atFullSpeed}";
            yield return Range(pump.Name, label, usual.Loads, usual.HasUsualLoad, sensor.Definition.ValueUnit);
        }

        if (usual.Sources.Head is not null)
        {
            yield return Range(pump.Name, $"head{atFullSpeed}", usual.Heads, usual.IsLearned, ValueUnit.Metres);
        }

        if (usual.Sources.Flow is not null)
        {
            yield return Range(pump.Name, $"flow{atFullSpeed}", usual.Flows, usual.IsLearned, ValueUnit.CubicMetresPerHour);
        }
    }

    private static IEnumerable<UsualFigure> OfRuns(PumpModel pump, Frame last)
    {
        if (pump.InWell is { Well.Well.Shape: not null } inWell)
        {
            yield return Figure(pump.Name, "flow by drawdown", inWell.Flows.UsualFlow, Units.Flow);
        }

        if (last[pump.Name, CyclingValues.UsualRunTime] is { } seconds)
        {
            yield return Figure(pump.Name, "time of a run", seconds.Value, DisplayUnits.Duration);
        }
    }

    private static UsualFigure Figure(string part, string label, double si, Func<double, string> format) =>
        new(part, label, double.IsNaN(si) ? null : format(si));

    private static UsualFigure Range(string part, string label, Observations seen, bool isLearned, ValueUnit unit)
    {
        if (!isLearned || seen.Count == 0)
        {
            return new UsualFigure(part, label, Value: null);
        }

        string low = Units.Digits(seen.Low, unit);
        string high = Units.Format(seen.High, unit);
        return new UsualFigure(part, label, low == Units.Digits(seen.High, unit) ? high : $"{low} to {high}");
    }
}
