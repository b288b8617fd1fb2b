using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Bench;

/// <summary>A pump held at one flow while its suction pressure is lowered.</summary>
public sealed class NpshRig : PumpRig
{
    // Metres that the source is raised, to see the pump clear of all cavitation.
    private const double Flooded = 500;

    private readonly double flow;
    private readonly double nominalNpsh;

    public NpshRig(Station station, PumpCurve? catalogue, double catalogueSpeed, SeededRandom random)
        : base(station, catalogue, catalogueSpeed, random, cavitates: true)
    {
        flow = 0.7 * MaxDelivery;
        PumpState sound = Settle(flow, Flooded).Pumps[0];
        nominalNpsh = sound.NpshAvailable - Flooded;
        Required = sound.NpshRequired / (Speed * Speed);
        FullHead = sound.Head / (Speed * Speed);

        // Nobody knows beforehand where the head will fall, so the steps do not centre on it.
        double guess = sound.NpshRequired * random.Between(0.97, 1.03);
        Plan = [.. ((double[])[3.6, 3, 2.4, 1.9, 1.4, 1.2, 1.1, 1.03, 0.97, 0.91, 0.86]).Select(part => Math.Round(part * guess, 2))];
    }

    /// <summary>The NPSH at which the head is 3 % down, at rated speed.</summary>
    public double Required { get; }

    /// <summary>At rated speed.</summary>
    public double FullHead { get; }

    public override bool DialsNpsh => true;

    public override IReadOnlyList<double> Plan { get; }

    public override IReadOnlyList<double> Sense(double dial, double position) => Settle(flow, dial - nominalNpsh).Sensors;
}
