using PumpMonitor.Engine.Memory;
using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Tanks;

namespace PumpMonitor.Monitoring.Tanks;

/// <summary>
/// A pressure tank's volume balance. By Boyle's law its water is V × (1 − precharge / pressure), in absolute pressures.
/// The fastest of its first fillings are those with no tap open, and so give the pump's flow.
/// </summary>
internal sealed class TankBalance : Learner
{
    // Pascals. Makers advise a precharge 2 psi under the cut-in.
    private const double PrechargeUnderCutIn = 14_000;

    // A filling this many times as fast as the others, or as the nameplate's flow, means a tank with too little air.
    private const double MaxOverUsual = 1.5;
    private const double MaxOverRated = 2.2;

    // Far under the cut-in a full pump draws at least these parts of its lowest usual current and power.
    private const double DeliveringPartOfCurrent = 0.91;
    private const double DeliveringPartOfPower = 0.8;
    private const double FastFillings = 0.85;
    private const int FillingsToLearn = 2 * Runs;
    private const int MinCycles = 3;

    // As parts of a flow: for the air's warming, the precharge, and the change of the pump's flow with the pressure.
    public const double Tolerance = 0.25;

    /// <summary>Under this part of its cut-in, a tank's pressure is low.</summary>
    public const double PartOfCutIn = 0.8;

    // A surge follows every start and stop.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan UseWindow = TimeSpan.FromSeconds(30);

    private readonly Signal gaugePressure;
    private readonly double atmosphere;
    private readonly double accuracy;
    private readonly PumpModel[] pumps;
    private readonly VolumeSeries series = new();
    private readonly Observations cutIns = new();
    private readonly Observations cutOuts = new();

    // In the series' unit, so that they stay true when the file's volume or precharge is corrected.
    private readonly Observations fillRates = new();
    private readonly AirWarming warming = new();
    private TimeSpan phaseStart;
    private double pressureAtStop = double.NaN;
    private double previousPressure = double.NaN;
    private Rate rise = Rate.Unknown;

    public TankBalance(StationModelBuilder model, StationTank tank)
        : base(model.Station, tank.Name, tank.Pressure)
    {
        Tank = tank;
        gaugePressure = model.Gauge(tank.Pressure);
        atmosphere = model.Graph.ConstantOf(model.Atmosphere) ?? Atmosphere.Standard.Pascals;
        accuracy = model.Station.SensorOf(tank.Pressure)!.Accuracy?.Fixed ?? 0;
        pumps = [.. model.Station.PumpsOf(tank).Select(model.ModelOf)];
    }

    public StationTank Tank { get; }

    public Signal PressureSignal => gaugePressure;

    public IReadOnlyList<PumpModel> Pumps => pumps;

    public bool CanTellPumping => pumps.Length > 0 && Array.TrueForAll(pumps, pump => pump.Runs.CanStop);

    /// <summary>Gauge; NaN while its sensor is bad.</summary>
    public double Pressure { get; private set; } = double.NaN;

    /// <summary>Null while that is not known.</summary>
    public bool? IsPumping { get; private set; }

    /// <summary>As stated, or else as learned; NaN until then.</summary>
    public double CutIn => Tank.CutIn ?? (cutIns.Count >= MinCycles ? cutIns.Median : double.NaN);

    /// <inheritdoc cref="CutIn"/>
    public double CutOut => Tank.CutOut ?? (cutOuts.Count >= MinCycles ? cutOuts.Median : double.NaN);

    /// <summary>The cubic metres that it should give between cut-out and cut-in; NaN when that is not known.</summary>
    public double Drawdown => Scale * ((1 / (CutIn + atmosphere)) - (1 / (CutOut + atmosphere)));

    /// <summary>One pump's flow while it fills the tank; NaN until a filling has been seen, and without the tank's volume.</summary>
    public double PumpFlow => fillRates.Count > 0 && Scale * fillRates.Quantile(FastFillings) / warming.Factor is var flow && !(flow > MaxOverRated * RatedFlow)
        ? flow
        : double.NaN;

    /// <summary>Of its water over the last half minute. It is unknown while the tank is empty.</summary>
    public Rate Rise => Pressure > Precharge ? new Rate(Scale * rise.Value / warming.Factor, Scale * rise.HalfWidth) : Rate.Unknown;

    public override IEnumerable<Signal> Inputs => pumps.Select(pump => pump.State.Running).Append(gaugePressure);

    public override IEnumerable<Signal> Outputs => [];

    public double RatedFlow => pumps.Length == 0 ? double.NaN : pumps[0].Curve?.NominalFlow ?? pumps[0].Settings.Nameplate?.Flow ?? double.NaN;

    private double Precharge => Tank.Precharge ?? ((Tank.CutIn ?? cutIns.Median) - PrechargeUnderCutIn);

    // The series holds −1 / pressure, and this turns a change of that into cubic metres.
    private double Scale => (Tank.Volume ?? double.NaN) * (Precharge + atmosphere);

    /// <summary>What a pump's load says, given the pressure. A full pump with no flow would soon reach the cut-out, so a light one under it is dry.</summary>
    public PumpCondition VerdictOn(UsualDuty pump)
    {
        LoadLevel load = pump.LevelOfLoad();
        if (double.IsNaN(Pressure) || load is LoadLevel.Unknown or LoadLevel.Off)
        {
            return PumpCondition.Unknown;
        }

        double delivering = pump.Sources.Load!.IsCurrent ? DeliveringPartOfCurrent : DeliveringPartOfPower;
        bool isTooLightForEmptyTank = pump.HasShownLoad && Pressure < PartOfCutIn * CutIn && pump.Now.Load < delivering * pump.LowLoad();
        if (!load.IsLightOrEmpty() && !isTooLightForEmptyTank)
        {
            return load == LoadLevel.Working ? PumpCondition.Delivering : PumpCondition.Unknown;
        }

        // Until it has shown its load, a light one may only be a motor with room to spare.
        if (rise.IsSurelyPositive || (!pump.HasShownLoad && !(Pressure < CutIn)))
        {
            return PumpCondition.Unknown;
        }

        return Pressure >= CutOut ? PumpCondition.Blocked : PumpCondition.Dry;
    }

    public override void Update(SignalValues signals, SampleClock clock)
    {
        Pressure = signals[gaugePressure].Value;
        bool? isPumping = PumpingIn(signals);
        if (isPumping != IsPumping || clock.FollowsGap)
        {
            if (!clock.FollowsGap && isPumping is not null && IsPumping is not null)
            {
                Learn(isStart: isPumping.Value);
            }

            IsPumping = isPumping;
            phaseStart = clock.Now;
            series.Clear();
            rise = Rate.Unknown;
        }

        double absolute = Pressure + atmosphere;
        series.Accuracy = accuracy / (absolute * absolute);
        if (absolute > 0 && clock.Now - phaseStart >= Settling && series.Add(clock.Now, -1 / absolute))
        {
            rise = series.Last(UseWindow);
        }

        LearnCooling(clock.Now);
        previousPressure = Pressure;
    }

    public override void Forget()
    {
        cutIns.Clear();
        cutOuts.Clear();
        fillRates.Clear();
        warming.Clear();
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        cutIns.Save(memory, "cut_in_pa");
        cutOuts.Save(memory, "cut_out_pa");
        fillRates.Save(memory, "fill_rates");
        warming.Save(memory);
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        cutIns.Restore(memory, "cut_in_pa");
        cutOuts.Restore(memory, "cut_out_pa");
        fillRates.Restore(memory, "fill_rates");
        warming.Restore(memory);
    }

    private bool? PumpingIn(SignalValues signals)
    {
        bool? isPumping = CanTellPumping ? false : null;
        foreach (PumpModel pump in pumps)
        {
            Reading running = signals[pump.State.Running];
            isPumping |= running.IsUsable && CanTellPumping ? running.IsOn : null;
        }

        return isPumping;
    }

    // A start's surge would spoil the sample after it, so the switch's pressure is the nearer of the two to its extreme.
    private void Learn(bool isStart)
    {
        if (isStart && cutIns.Count < Runs)
        {
            cutIns.Add(Math.Min(previousPressure, Pressure));
        }

        if (!isStart && cutOuts.Count < Runs)
        {
            cutOuts.Add(Math.Max(previousPressure, Pressure));
        }

        pressureAtStop = isStart ? double.NaN : Math.Max(previousPressure, Pressure);
        if (isStart || fillRates.Count >= FillingsToLearn)
        {
            return;
        }

        // The tap that started the pump has often been shut by the second half.
        Rate late = series.SecondHalf;
        double rate = double.MaxNumber(series.MeanRate, late.HalfWidth < Tolerance * late.Value ? late.Value - (late.HalfWidth / 2) : double.NaN);
        bool isTooFast = fillRates.Count >= Runs && rate > MaxOverUsual * fillRates.Quantile(FastFillings);
        if (rate > 0 && !isTooFast)
        {
            fillRates.Add(rate);
        }
    }

    private void LearnCooling(TimeSpan now)
    {
        if (IsPumping == false && now - phaseStart >= AirWarming.Cooling && !rise.IsSurelyNegative)
        {
            double Air(double gauge) => 1 / (gauge + atmosphere);
            warming.Add((Air(Pressure) - Air(pressureAtStop)) / (Air(CutIn) - Air(pressureAtStop)));
            pressureAtStop = double.NaN;
        }
    }
}
