using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Scenarios;

/// <summary>Moves a plant's controls as a scenario says.</summary>
/// <param name="onStep">Told of each step as it starts, and given null when the scenario starts over.</param>
internal sealed class ScenarioPlayer(Scenario scenario, HydraulicPlant plant, Action<ScenarioStep?> onStep)
{
    private readonly Dictionary<(Control Control, int Pump), (ScenarioStep Step, double From, double To)> ramps = [];
    private TimeSpan startedAt;
    private int next;

    public Controls Controls { get; private set; } = plant.Normal();

    public void Advance(TimeSpan elapsed)
    {
        if (scenario.RepeatAfter is { } period && elapsed - startedAt >= period)
        {
            startedAt = TimeSpan.FromTicks(elapsed.Ticks / period.Ticks * period.Ticks);
            next = 0;
            Controls = plant.Normal();
            ramps.Clear();
            onStep(null);
        }

        for (; next < scenario.Steps.Count && scenario.Steps[next].At <= elapsed - startedAt; next++)
        {
            Follow(scenario.Steps[next].At);
            Start(scenario.Steps[next]);
        }

        Follow(elapsed - startedAt);
    }

    private void Start(ScenarioStep step)
    {
        Controls normal = plant.Normal();
        Controls target = Controls.Copy();
        foreach (var (control, to) in step.Moves)
        {
            foreach (int pump in PumpsMovedBy(step, control))
            {
                target[control, pump] = to ?? normal[control, pump];
                ramps[(control, pump)] = (step, Controls[control, pump], target[control, pump]);
            }
        }

        if ((step.NpshMargin is { } margin ? plant.LevelChangeFor(margin, target) : step.Level - plant.NormalLevel) is { } change)
        {
            ramps[(Control.LevelChange, 0)] = (step, Controls[Control.LevelChange], change);
        }

        onStep(step);
    }

    private IEnumerable<int> PumpsMovedBy(ScenarioStep step, Control control)
    {
        // The controls before the valve exist once for the whole plant.
        if (control < Control.Valve)
        {
            return [0];
        }

        return step.Pump is { } pump ? [pump] : Enumerable.Range(0, Controls.Count);
    }

    private void Follow(TimeSpan now)
    {
        foreach (var ((control, pump), (step, from, to)) in ramps)
        {
            Controls[control, pump] = now - step.At >= step.Over ? to : double.Lerp(from, to, (now - step.At) / step.Over);
        }
    }
}
