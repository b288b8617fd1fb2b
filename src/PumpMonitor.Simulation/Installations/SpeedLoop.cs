using PumpMonitor.Hydraulics;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>A booster set's controller and its building. The drives share one speed, join and leave by that speed, and sleep at no demand.</summary>
internal sealed class SpeedLoop : IPlantProcess
{
    // Speed for each unit of error, which is a part of the pump's head; and the same for each second that it lasts.
    private const double Gain = 0.4;
    private const double IntegralGain = 0.25;
    private const double RampPerSecond = 0.3;

    // A pump leaves once the others could carry the flow at this part of their capacity.
    private const double LeaveAtLoad = 0.75;
    private const double JoinAfterSeconds = 4;
    private const double LeaveAfterSeconds = 15;

    // It sleeps under this part of one pump's flow, and wakes under this part of the pressure that it holds.
    private const double SleepFlow = 0.02;
    private const double SleepAfterSeconds = 20;
    private const double WakePressure = 0.95;

    // The vessel's air is charged to this part of the pressure held. One pump's flow would raise it by one pump's head in this time.
    private const double PrechargeShare = 0.7;
    private const double VesselSeconds = 10;

    // The demand, as a part of what all pumps can give, over ten minutes. Each round is scaled at random by up to this part.
    private const double Scatter = 0.15;
    private static readonly Curve Demand = new([(0, 0), (10, 0.25), (40, 0.3), (70, 0.7), (200, 0.65), (260, 0.3), (440, 0.12), (460, 0), (600, 0)]);

    private readonly IReadOnlyList<PumpConditions> members;
    private readonly double holds;
    private readonly double pumpFlow;
    private readonly double pumpPressure;
    private readonly Random random;
    private readonly PressureMain main;
    private readonly Alternator alternator;

    // By the number of pumps that run, less one. The first is the speed at which one pump holds the pressure with no flow.
    private readonly double[] leavingSpeeds;
    private double integral;
    private double secondsOfRound;
    private double scale = 1;
    private Need need;
    private double secondsOfNeed;

    /// <param name="holds">A gauge pressure.</param>
    /// <param name="alone">What one pump does at full speed against that pressure.</param>
    public SpeedLoop(IReadOnlyList<PumpConditions> members, double holds, (double Flow, double Head) alone, Nominal nominal, Random random)
    {
        this.members = members;
        this.holds = holds;
        this.random = random;
        pumpFlow = alone.Flow;
        pumpPressure = Head.ToPressure(alone.Head, nominal.Fluid.Density);
        double precharge = PrechargeShare * holds;
        double volume = VesselSeconds * pumpFlow / pumpPressure * Math.Pow(holds + nominal.Atmosphere, 2) / (precharge + nominal.Atmosphere);
        main = new PressureMain(members, volume, precharge, holds, pumpFlow, nominal.Atmosphere) { Pressure = holds };
        alternator = new Alternator(members);
        leavingSpeeds = [.. members.Select((member, others) => SpeedFor(member.Pump.Curve, LeaveAtLoad * pumpFlow * others / (others + 1), alone.Head))];
        foreach (PumpConditions member in members)
        {
            member.Call = 0;
        }
    }

    private enum Need
    {
        None,
        MorePumps,
        FewerPumps,
        Sleep,
    }

    public double MaxStep => PressureMain.MaxStep;

    public void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double seconds)
    {
        main.Advance(pumps, controls, DemandAfter(seconds), seconds);
        if (alternator.Called == 0 && main.Pressure < WakePressure * holds)
        {
            alternator.CallAtLeast(1);
            integral = leavingSpeeds[0];
        }

        double error = (holds - main.Pressure) / pumpPressure;
        double minSpeed = leavingSpeeds[0] / 2;
        integral = Math.Clamp(integral + (IntegralGain * error * seconds), minSpeed, 1);
        double speed = Math.Clamp(integral + (Gain * error), minSpeed, 1);
        Stage(NeedAt(speed), seconds);
        for (int position = 0; position < members.Count; position++)
        {
            double wanted = alternator.IsCalled(position) ? speed : 0;
            members[position].Call += Math.Clamp(wanted - members[position].Call, -RampPerSecond * seconds, RampPerSecond * seconds);
        }
    }

    private static double SpeedFor(PumpCurve curve, double flow, double head) =>
        Roots.Find(speed => curve.HeadAt(flow, speed).Value - head, 0.1, 1) is { HasValue: true } root ? root.Value : 1;

    private double DemandAfter(double seconds)
    {
        secondsOfRound += seconds;
        if (secondsOfRound >= Demand.LastX)
        {
            secondsOfRound -= Demand.LastX;
            scale = 1 + (Scatter * ((2 * random.NextDouble()) - 1));
        }

        return scale * Math.Max(0, Demand.At(secondsOfRound)) * members.Count * pumpFlow;
    }

    private Need NeedAt(double speed)
    {
        if (alternator.Called == 0)
        {
            return Need.None;
        }

        if (main.Supplied < SleepFlow * pumpFlow && main.Pressure > WakePressure * holds)
        {
            return Need.Sleep;
        }

        if (speed >= 1)
        {
            return Need.MorePumps;
        }

        return alternator.Called > 1 && speed < leavingSpeeds[alternator.Called - 1] ? Need.FewerPumps : Need.None;
    }

    private void Stage(Need present, double seconds)
    {
        secondsOfNeed = present == need ? secondsOfNeed + seconds : 0;
        need = present;
        switch (need)
        {
            case Need.MorePumps when secondsOfNeed >= JoinAfterSeconds:
                alternator.CallAtLeast(alternator.Called + 1);
                break;
            case Need.FewerPumps when secondsOfNeed >= LeaveAfterSeconds:
                alternator.StopLast();
                break;
            case Need.Sleep when secondsOfNeed >= SleepAfterSeconds:
                alternator.StopAll();
                break;
            default:
                return;
        }

        secondsOfNeed = 0;
    }
}
