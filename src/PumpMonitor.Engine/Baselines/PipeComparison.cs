using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Stations.Pipes;

namespace PumpMonitor.Engine.Baselines;

/// <summary>How much a measured pipe's loss has grown since the baseline, at the same flow and fluid.</summary>
internal static class PipeComparison
{
    public static void Add(StationModel model, StationPipe pipe)
    {
        Signal? measuredFlow = pipe.Flow is null ? PipeSignals.FlowOfPumps(model, pipe, onlyMeasured: true)
            : model.Motions.TryGetValue(pipe.Flow.Name ?? "", out PumpMotion? pump) ? pump.Flow
            : model.Find(pipe.Flow);
        if (measuredFlow is not { } flow || model.Find(pipe.Name, Keys.MeasuredHeadLoss) is not { } measured || model.PipeLosses[pipe.Name] is not { } modelled)
        {
            return;
        }

        Graph graph = model.Graph;
        Steadiness steadiness = model.Agenda.AddSteadiness(pipe.Name, [flow], speed: null, model.Station.Pumps.Where(each => each.Pipes.Contains(pipe)));
        Reading still = Reading.Idle($"{pipe.Name} carries too little flow to be judged");
        double min = 3 * model.Station.SensorOf(pipe.Differential)?.Accuracy?.Fixed ?? 0;
        Signal sound = graph.Discrete(graph.Derive(modelled, model.Of(pipe.Differential!), (loss, pascals) => loss > 0 && pascals > min ? 1 : still));
        Signal gate = graph.Discrete(graph.Derive(sound, steadiness.Gate, (_, _) => 1));
        Comparison comparison = new(model, pipe.Name, Keys.ExtraLoss, (measured, flow, graph.Constant(1), modelled), gate, Carry.PipeLoss);
        model.Agenda.Subjects.Add(new Subject(pipe.Name, steadiness, sound) { Comparisons = { comparison } });
    }
}
