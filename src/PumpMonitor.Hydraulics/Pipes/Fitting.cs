namespace PumpMonitor.Hydraulics;

/// <summary>
/// A named fitting with a typical handbook loss coefficient for turbulent flow. Real ones differ with size and make, often by
/// half or more, and lose more in laminar flow: prefer the maker's figure. <see cref="LocalLoss"/> has those that depend on geometry.
/// </summary>
public sealed class Fitting
{
    private Fitting(string name, double lossCoefficient)
    {
        Name = name;
        LossCoefficient = lossCoefficient;
    }

    /// <summary>Its name in snake case, such as <c>gate_valve</c>.</summary>
    public string Name { get; }

    /// <summary>K, on the velocity head of the pipe that it stands in.</summary>
    public double LossCoefficient { get; }

    /// <summary>From a tank into a flush, square-edged pipe: K = 0.5.</summary>
    public static Fitting Entrance { get; } = new("entrance", 0.5);

    /// <summary>From a tank into a pipe that juts into it: K = 0.8.</summary>
    public static Fitting EntranceProjecting { get; } = new("entrance_projecting", 0.8);

    /// <summary>From a tank into a bell mouth: K = 0.04.</summary>
    public static Fitting EntranceRounded { get; } = new("entrance_rounded", 0.04);

    /// <summary>From a pipe into a tank or the air, where its velocity head is lost: K = 1.</summary>
    public static Fitting Exit { get; } = new("exit", 1);

    /// <summary>A flanged or welded 90° elbow: K = 0.3.</summary>
    public static Fitting Elbow90 { get; } = new("elbow_90", 0.3);

    /// <summary>A flanged or welded 90° elbow of long radius: K = 0.2.</summary>
    public static Fitting Elbow90LongRadius { get; } = new("elbow_90_long_radius", 0.2);

    /// <summary>A threaded 90° elbow: K = 1.5.</summary>
    public static Fitting Elbow90Threaded { get; } = new("elbow_90_threaded", 1.5);

    /// <summary>A flanged or welded 45° elbow: K = 0.2.</summary>
    public static Fitting Elbow45 { get; } = new("elbow_45", 0.2);

    /// <summary>A threaded 45° elbow: K = 0.4.</summary>
    public static Fitting Elbow45Threaded { get; } = new("elbow_45_threaded", 0.4);

    /// <summary>A sharp 90° corner with no vanes: K = 1.13.</summary>
    public static Fitting MitreBend90 { get; } = new("mitre_bend_90", 1.13);

    /// <summary>A flanged or welded 180° bend: K = 0.2.</summary>
    public static Fitting ReturnBend { get; } = new("return_bend", 0.2);

    /// <summary>A threaded 180° bend: K = 1.5.</summary>
    public static Fitting ReturnBendThreaded { get; } = new("return_bend_threaded", 1.5);

    /// <summary>Straight through a flanged or welded tee: K = 0.2.</summary>
    public static Fitting TeeRun { get; } = new("tee_run", 0.2);

    /// <summary>Straight through a threaded tee: K = 0.9.</summary>
    public static Fitting TeeRunThreaded { get; } = new("tee_run_threaded", 0.9);

    /// <summary>Through the branch of a flanged or welded tee: K = 1.</summary>
    public static Fitting TeeBranch { get; } = new("tee_branch", 1);

    /// <summary>Through the branch of a threaded tee: K = 2.</summary>
    public static Fitting TeeBranchThreaded { get; } = new("tee_branch_threaded", 2);

    /// <summary>A threaded union: K = 0.08.</summary>
    public static Fitting Union { get; } = new("union", 0.08);

    /// <summary>An open gate valve: K = 0.15.</summary>
    public static Fitting GateValve { get; } = new("gate_valve", 0.15);

    /// <summary>An open globe valve: K = 10.</summary>
    public static Fitting GlobeValve { get; } = new("globe_valve", 10);

    /// <summary>An open angle valve: K = 2.</summary>
    public static Fitting AngleValve { get; } = new("angle_valve", 2);

    /// <summary>An open full-bore ball valve: K = 0.05.</summary>
    public static Fitting BallValve { get; } = new("ball_valve", 0.05);

    /// <summary>An open butterfly valve of about 100 mm: K = 0.73.</summary>
    public static Fitting ButterflyValve { get; } = new("butterfly_valve", 0.73);

    /// <summary>An open diaphragm valve: K = 2.3.</summary>
    public static Fitting DiaphragmValve { get; } = new("diaphragm_valve", 2.3);

    /// <summary>A swing check valve, held fully open by the flow: K = 2.</summary>
    public static Fitting SwingCheckValve { get; } = new("swing_check_valve", 2);

    /// <summary>A lift check valve, held fully open by the flow: K = 10.</summary>
    public static Fitting LiftCheckValve { get; } = new("lift_check_valve", 10);

    /// <summary>A poppet foot valve with its strainer, at the high end of the published values: K = 15.</summary>
    public static Fitting FootValve { get; } = new("foot_valve", 15);

    /// <summary>A hinged-disc foot valve with its strainer: K = 1.5.</summary>
    public static Fitting FootValveHinged { get; } = new("foot_valve_hinged", 1.5);

    /// <summary>A clean strainer: K = 3.</summary>
    public static Fitting Strainer { get; } = new("strainer", 3);

    /// <summary>Every one of the above.</summary>
    public static IReadOnlyList<Fitting> All { get; } =
    [
        Entrance, EntranceProjecting, EntranceRounded, Exit, Elbow90, Elbow90LongRadius, Elbow90Threaded, Elbow45, Elbow45Threaded,
        MitreBend90, ReturnBend, ReturnBendThreaded, TeeRun, TeeRunThreaded, TeeBranch, TeeBranchThreaded, Union, GateValve, GlobeValve,
        AngleValve, BallValve, ButterflyValve, DiaphragmValve, SwingCheckValve, LiftCheckValve, FootValve, FootValveHinged, Strainer,
    ];

    /// <summary>Its name.</summary>
    public override string ToString() => Name;
}
