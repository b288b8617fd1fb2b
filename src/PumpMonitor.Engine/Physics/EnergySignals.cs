using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Pumps;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Physics;

/// <summary>What a pump's water costs in energy, where on its curve it spends its time, and what that place costs.</summary>
internal static class EnergySignals
{
    public static void Add(StationModel model, StationPump pump)
    {
        (Graph graph, PumpMotion motion) = (model.Graph, model.Motions[pump.Name]);
        Signal? flow = model.Flows.GetValueOrDefault(pump.Name)?.Firm;
        if (flow is not null && motion.ElectricalPower is { } electrical)
        {
            Reading noFlow = Reading.Idle($"{pump.Name} delivers nothing");
            Signal perVolume = graph.Derive(electrical, flow.Value, (watts, delivered) => delivered > 0 ? watts / delivered : noFlow);
            model.Publish(pump.Name, Keys.SpecificEnergy, motion.IdleWhenStopped(graph, perVolume));
        }

        if (model.Find(pump.Name, Keys.BepFlow) is not { } partOfBest)
        {
            return;
        }

        Signal ZeroWhenStopped(Signal value) => graph.Decide([value], 1, (x, result) => result[0] = x[0].Status == Status.Idle ? 0 : x[0])[0];
        Integral TimeWhere(Func<double, bool> holds) =>
            new(graph.Discrete(ZeroWhenStopped(graph.Discrete(graph.Derive(partOfBest, part => holds(part) ? 1 : 0)))), isExact: true);

        model.Publish(pump.Name, Keys.BelowPreferredHours, TimeWhere(part => part < PumpChartData.MinPreferred));
        model.Publish(pump.Name, Keys.PreferredHours, TimeWhere(part => part is >= PumpChartData.MinPreferred and <= PumpChartData.MaxPreferred));
        model.Publish(pump.Name, Keys.AbovePreferredHours, TimeWhere(part => part > PumpChartData.MaxPreferred));
        if ((motion.ElectricalPower ?? motion.ShaftPower) is { } power)
        {
            CurveFacts curve = model.Curves[pump.Name];
            Signal wasted = graph.Derive(power, partOfBest, (watts, part) => Math.Max(0, watts) * (1 - curve.PartOfBestEfficiency(part * curve.NominalFlow)));
            model.Publish(pump.Name, Keys.OffBepEnergy, new Integral(ZeroWhenStopped(wasted)));
        }
    }
}
